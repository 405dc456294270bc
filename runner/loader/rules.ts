/** Which of a package's `exports` conditions apply. */
export type Condition = 'import' | 'require';

/**
 * How CommonJS exports look to an `import`. For `node`, `default` is all of them. `compiled` is an import that was
 * compiled to `require`: live, and with `__esModule` honoured. `lenient` is the same, but there is always a default.
 */
export type Interop = 'node' | 'compiled' | 'lenient';

/** Where the modules of a project depart from Node's rules. With no field set, they behave as under Node with tsx. */
export interface ModuleRules {
  /** Replaces the condition that a module's format implies. */
  readonly condition?: Condition;
  /** Replaces the interop that a module's format implies. An import may then name an export that is not there. */
  readonly interop?: Exclude<Interop, 'node'>;
  /** False where only TypeScript and JSX are compiled, so that JavaScript gets nothing of tsx's. */
  readonly compilesJavaScript?: boolean;
  /** A relative `import` in the project's JavaScript must name its file in full, as under Node alone. */
  readonly needsExactPaths?: boolean;
  /** An ES module may use `require`, `module` and `__dirname`. */
  readonly lendsCommonJsNames?: boolean;
  /** In TypeScript, `import * as` gives CommonJS exports themselves, as without `esModuleInterop`. */
  readonly starGivesExports?: boolean;
  /** Other modules may assign to an export. */
  readonly assignableExports?: boolean;
  /** Each import is found and run, to the end of its top-level `await`, before the next. */
  readonly importsInTurn?: boolean;
  /** An export that a cycle reads before it has a value is `undefined`. It needs `importsInTurn`. */
  readonly toleratesEarlyReads?: boolean;
  /** `require` gets the real module, whatever is mocked. */
  readonly mocksOnlyImports?: boolean;
  /** A mock that has been made stays until the modules are reset, even if another is asked for. */
  readonly keepsMadeMocks?: boolean;
  /** A mock of `fs` is none of `node:fs`, nor the other way round. */
  readonly mocksBuiltinsBySpelling?: boolean;
  /** A call that would be hoisted out of a block or a function is an error. */
  readonly refusesNestedMocks?: boolean;
  /** The exports of a package's ES modules cannot be replaced, not even by a spy. */
  readonly sealsPackages?: boolean;
  /** Nor can those of Node's own modules, as an `import` sees them. */
  readonly sealsBuiltins?: boolean;
  /** Writing to `require.cache`, or deleting from it, does nothing. */
  readonly freezesCache?: boolean;
  /** The runner loads packages itself: its rewrites reach them, and only `"type": "module"` makes one an ES module. */
  readonly loadsPackages?: boolean;
  /** `require.main` is the test file, and not the runner. */
  readonly testFileIsMain?: boolean;
  /** The first line of the error for a module that is not there. `importer` is relative to the root. */
  readonly describeMissing?: (specifier: string, importer: string) => string;
}

/** The calls, such as `vi.mock`, that run before the imports of their file. */
export interface MockerSyntax {
  /** What the object is called, as a global or as an export of one of `specifiers`. */
  readonly objects: readonly string[];
  readonly specifiers: readonly string[];
  readonly hoistedMethods: readonly string[];
  /** The one among them whose result may be kept in a variable. */
  readonly valueMethod?: string;
  /** Those whose first argument may be `import('…')`, which then only names the module. */
  readonly importMethods?: readonly string[];
  /** Where a nested call goes: to the top of its block, or of the file. */
  readonly hoistsTo: 'block' | 'file';
  /** The methods return the object. */
  readonly chains?: boolean;
  /** Constants that a factory names are hoisted with it. */
  readonly hoistsConstants?: boolean;
}

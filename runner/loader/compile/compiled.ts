import type { Pipeline } from '../../system/pipeline.ts';

/** How Node with tsx would run a file. A `commonjs` file may still be written with `import` and `export`. */
export type Format = 'module' | 'commonjs';

export const COMMONJS_NAMES = 'exports,require,module,__filename,__dirname';
/** Keeps their place in an ES module, so that putting them in moves no code. */
export const NO_COMMONJS_NAMES: string = ' '.repeat(COMMONJS_NAMES.length);

/** One module that a file imports statically. */
export interface ImportRequest {
  specifier: string;
  /** The exports that the file names. */
  names: string[];
  /** Some of those may be types, which decorators' metadata looks for at run time. */
  mayNameTypes?: boolean;
  /** The file takes the whole namespace. */
  whole?: boolean;
  /** The file has `export *` from it. */
  star?: boolean;
  /** Where the statement stands in the compiled code. */
  line: number;
  column: number;
}

/** Line, column, length before and length after: one replacement in the code that was parsed. */
export type Shift = [number, number, number, number];

/** The index of an `ImportRequest`, and the name of an export of its module. Null stands for the namespace. */
export type Reexport = readonly [request: number, name: string | null];

/** What the syntax of a project's file shows of the runner that it was written for. */
export interface Outline {
  /** What it passes to `require` and `import()`. */
  readonly specifiers: readonly string[];
  /** What it uses of the names that test files use, as `vi.fn`, `test.each` or `expect.not.toBe`. */
  readonly methods: readonly string[];
}

export interface ModuleShape {
  /**
   * `script` compiles to a CommonJS function. `module` compiles to a generator that first hands over its namespace,
   * and runs its body when resumed, so that cycles see hoisted functions as they do in Node.
   */
  syntax: 'script' | 'module';
  imports: ImportRequest[];
  /** False when the exports are `module.exports`. */
  hasNamespace: boolean;
  hasTopLevelAwait: boolean;
  /** Present if mocks are hoisted: the imports that they need. A `module` then pauses once more, after the mocks. */
  earlyImports?: number[];
  /** Some of them stood inside a block or a function. */
  hasNestedMocks?: boolean;
  /** The exports that are another module's. */
  reexports?: Record<string, Reexport>;
  /** For a package's module: its exports, without those of `export *`. */
  exportNames?: string[];
  /** A package's module that does nothing but pass on other modules' exports. */
  isBarrel?: boolean;
  outline?: Outline;
}

/** A line below the end of the code, and the line that a copy which starts there was taken from. */
export type Copy = [number, number];

export interface Mapping {
  /** Source-map mappings from the output of esbuild or of the project's own tools. Absent where the source was not compiled. */
  mappings?: string;
  shifts: Shift[];
  copies?: Copy[];
}

export interface Transformed {
  shape: ModuleShape;
  /** A function expression. Its first line is the loader's own; the file's code starts on the second. */
  code: string;
  mapping(): Mapping;
}

export interface TransformOptions {
  format: Format;
  isInPackage?: boolean;
  /** Has coverage see whether each default value is used. */
  countsDefaults?: true;
  /** The project's own tools have made the text, so it is JavaScript whatever the file's name. */
  madeBy?: Pipeline['kind'];
  /** The `compilerOptions` that affect emitted code. */
  compilerOptions: Record<string, unknown>;
  /** Statements that the file lacks, such as the import of its JSX factory. */
  moreImports?: string;
  /** The namespace lists the exports as the file declares them. */
  keepsExportOrder?: true;
  /** Tells apart the ways in which the projects of one run compile the same file, so that the cache keeps each. */
  variant?: string;
}

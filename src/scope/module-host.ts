export interface ModuleMock {
  /** What the factory returns is `module.exports`, even if it is a promise. Otherwise it is a namespace. */
  readonly isCommonJs?: boolean;
  /** A namespace without a `default` is its own. */
  readonly hasImpliedDefault?: boolean;
  /** Packages get the mock too, and not only the project's own modules. */
  readonly reachesPackages?: boolean;
  /** Makes the exports. Without it, a file in `__mocks__` or else `automock` does. */
  readonly factory?: (importOriginal: () => Promise<unknown>) => unknown;
  /** Makes the exports from the real ones. */
  readonly automock?: (exports: unknown, path: string) => unknown;
  readonly ignoresMocksFolder?: boolean;
  /** The module need not exist. */
  readonly virtual?: boolean;
}

/** The modules of the running test file. A relative specifier starts from the file that made the call. */
export interface ModuleHost {
  mock(specifier: string, mock: ModuleMock): void;
  unmock(specifier: string): void;
  /** Applies `mock` to every module that has none, built-ins aside. Undefined stops that. */
  mockAll(mock: ModuleMock | undefined): void;
  importActual(specifier: string): Promise<unknown>;
  requireActual(specifier: string): unknown;
  /** The module's mock, made by `otherwise` if it has none. */
  importMock(specifier: string, otherwise: ModuleMock): Promise<unknown>;
  requireMock(specifier: string, otherwise: ModuleMock): unknown;
  /** A new automock of the module, which is not put in force. */
  automock(specifier: string, mock: ModuleMock): unknown;
  /** Has later imports evaluate their modules again: all of them, and the mocks, or only the project's. */
  reset(which: 'all' | 'project'): void;
  /** Sets the loaded modules aside until the result is called. */
  isolate(): () => void;
  /** Resolves when no module is loading. */
  settled(): Promise<void>;
}

/** How Jest finds modules. Paths are absolute. */
export interface ResolutionOptions {
  readonly rootDir: string;
  /** With their dots, in the order that they are tried. */
  readonly extensions: readonly string[];
  readonly moduleDirectories: readonly string[];
  readonly modulePaths: readonly string[];
  /** The `package.json` files below the roots. Jest knows those packages by name, installed or not. */
  readonly manifests: readonly string[];
  readonly resolver: string | undefined;
  /** Set if Node's flags let Jest run ES modules as such: the extensions that count as them besides Node's. */
  readonly esmExtensions: readonly string[] | undefined;
}

/** What the workers need of a Jest configuration, beyond tmock's settings. It is plain data, and paths are absolute. */
export interface JestOptions {
  readonly resolution: ResolutionOptions;
  /** The main files of those of Jest's packages that are installed, by name. */
  readonly libraries: Readonly<Record<string, string>>;
  /** A module of the project's own. */
  readonly environment: string | undefined;
  readonly globals: Readonly<Record<string, unknown>>;
  /** Those that run before `test` and `expect` exist. */
  readonly setupFiles: readonly string[];
  readonly snapshotResolver: string | undefined;
  /** What the script's flags say of writing snapshots. */
  readonly snapshots: { readonly update?: boolean; readonly ci?: boolean };
  /** The project's Jest runs tests through Jasmine, which takes declarations that jest-circus refuses. */
  readonly isLenient: boolean;
  /** Its `waitForUnhandledRejections`. */
  readonly awaitsRejections: boolean;
  /** What an environment gets as Jest's configuration. */
  readonly config: Readonly<Record<string, unknown>>;
}

// What the workers, the main thread and the transform service know of a project's own build tools.

/** How a project's plug-ins or transformers are run. It is plain data. Patterns are on absolute paths. */
export interface Pipeline {
  /** The dialect whose `transformer.ts` runs them. */
  readonly dialect: string;
  /** Where the tools would be started. */
  readonly folder: string;
  /** Laid over the runner's own. */
  readonly variables: Readonly<Record<string, string>>;
  /** For the dialect's transformer. */
  readonly options: object;
  /** Sources of regular expressions for the files that the tools are given, and for the exceptions. */
  readonly patterns: readonly string[];
  readonly ignored: readonly string[];
  /** They are also given a file whose text holds this, and decide themselves whether it means anything. */
  readonly marker?: string;
  /**
   * A `bundler` also finds modules, may compile for a DOM in another way, and leaves packages' JavaScript to Node and
   * the hoisting of mocks to the runner. A `compiler` is given any file but JSON, and its output is run as it is.
   */
  readonly kind: 'bundler' | 'compiler';
}

/** A module as the project's tools have compiled it. */
export interface Output {
  readonly code: string;
  /** Source-map mappings into the file. Absent if the code is the file's text. */
  readonly mappings?: string;
  /** It is to run as CommonJS, whatever the file's name and manifest say. */
  readonly isCommonJs?: boolean;
  /** Its runner would measure the statements of the file, and not those of this code. */
  readonly coversSource?: boolean;
}

/** What a bundler has found for an import. */
export interface Found {
  /** Absent for a virtual module. */
  readonly path?: string;
  readonly query: string;
  /** It only counts if the loader's own rules find nothing. */
  readonly isFallback?: boolean;
  /** For what is no plain file. It may come from what a plug-in remembers of the importer, so it is kept with that. */
  readonly output?: Output;
  /** In place of `output`. It counts only if the module is loaded, and a mock may prevent that. */
  readonly failure?: TransformFailure;
}

export interface TransformFailure {
  readonly message: string;
  readonly place?: { readonly path: string; readonly line: number; readonly column: number };
  /** A package that the tools need is not installed. */
  readonly lacksPackage?: boolean;
}

/** A module that is asked about. */
export interface Subject {
  readonly path: string;
  readonly source: string;
  readonly hasDom: boolean;
}

export type Question =
  /** Which records of the cache still hold. It starts no service. */
  | { readonly type: 'open' }
  /** What the tools make of the configuration. */
  | { readonly type: 'describe' }
  | { readonly type: 'transform'; readonly subject: Subject }
  | { readonly type: 'resolve'; readonly subject: Subject; readonly specifier: string };

export interface TransformRequest {
  readonly pipeline: Pipeline;
  readonly question: Question;
}

/** The records of one pipeline. */
export interface RecordShelf {
  readonly folder: string;
  /** Only records of this generation hold. It lasts until something changes that the tools have read. */
  readonly generation: string;
}

export interface TransformAnswer {
  /** A `RecordShelf`, a description, an `Output` or a `Found`. Undefined where the tools have nothing to say. */
  readonly value?: unknown;
  readonly failure?: TransformFailure;
  /** The project's files that the tools have read, for watch mode. */
  readonly watched?: readonly string[];
}

/** A Vite alias or an entry of Jest's `moduleNameMapper`. */
export interface Rewrite {
  readonly pattern: string;
  readonly flags: string;
  /** The first that names a module is taken. `$1` and so on stand for groups. */
  readonly replacements: readonly string[];
  /** The replacement stands for the whole specifier, not only for the part that matched. */
  readonly whole: boolean;
}

/** What a Vitest or Jest configuration asks for that is no option of tmock's. It is plain data, for the workers. */
export interface Adopted {
  /** The name of the dialect whose configuration was read. */
  readonly runner?: string;
  /** Nothing shows that the project runs Jest, so a file that imports its `test` is left as it is. */
  readonly isGuess?: boolean;
  /** Sources of regular expressions on a test file's absolute path. */
  readonly pathMatches?: readonly string[];
  readonly pathIgnores?: readonly string[];
  readonly rewrites?: readonly Rewrite[];
  /** More folders to look for bare specifiers in. */
  readonly moduleFolders?: readonly string[];
  /** The files in `__mocks__` folders, by their name within the folder. */
  readonly manualMocks?: Readonly<Record<string, string>>;
  readonly keepsClassNames?: boolean;
  readonly env?: Readonly<Record<string, string>>;
  /** Values for globals. A name may be dotted. */
  readonly define?: Readonly<Record<string, unknown>>;
  /** Those of the `environments` that are written for the other runner, each with a role that its dialect knows. */
  readonly globalSetups?: Readonly<Record<string, string>>;
  /** With these, nothing else here applies to a file. */
  readonly projects?: readonly AdoptedProject[];
  /** Mocha loads the helpers that lie among the tests, so a file without tests is no fault. */
  readonly allowsEmptyFiles?: boolean;
  readonly automock?: boolean;
  readonly resetModules?: boolean;
}

/** One of the `projects` of a Vitest or Jest configuration. */
export interface AdoptedProject {
  /** Laid over the run's settings for the project's files. */
  readonly settings: { readonly configDir: string; readonly adopted?: Adopted };
  readonly files: readonly string[];
}

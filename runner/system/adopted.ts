import type { SuiteSettings } from '../../src/compat-config.ts';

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
  /** The major version of that runner to behave as. */
  readonly major?: number;
  readonly origin?: AdoptionOrigin;
  /** Sources of regular expressions from the script, of which a file's absolute path must match one, in either case. */
  readonly pathFilters?: readonly string[];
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
  /** Packages that count as the project's own code. A name may end in `*`. */
  readonly inlinedPackages?: readonly string[];
  readonly suite?: SuiteSettings;
  /** The snapshot file of each test file, where that is not the usual one. */
  readonly snapshotPaths?: Readonly<Record<string, string>>;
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
  /** For the profile's engine. */
  readonly engineOptions?: object;
  /** Test files that are loaded before all others, whichever are asked for. */
  readonly firstFiles?: readonly string[];
  /** The configuration asks for a runtime for each file, though the profile has one for all. */
  readonly isolatesFiles?: boolean;
  readonly listing?: Listing;
  readonly automock?: boolean;
  readonly resetModules?: boolean;
}

/** For a runner whose order of files matters. It takes the `include` patterns one after another. */
export interface Listing {
  /** How it orders the files of each pattern: as a walk through the folders meets them, or as a dictionary does. */
  readonly orders: Readonly<Record<string, 'walk' | 'alphabet'>>;
  /** In the end all files are sorted, but for the `firstFiles`. */
  readonly isSorted: boolean;
}

/** One of the projects of another runner's configuration. */
export interface AdoptedProject {
  /** Unique in the run. */
  readonly name: string;
  /** Laid over the run's settings for the project's files. */
  readonly settings: { readonly configDir: string; readonly adopted?: Adopted };
}

/** One start of another runner by a test script. */
export interface RunnerCommand {
  /** The name of the script that holds it. */
  readonly script: string;
  /** Unique in the test script. With several starts, it is the name of this one's project. */
  readonly name: string;
  /** A step between the first start and this one that tmock does not run, and whose work this one may need. */
  readonly after?: string;
  readonly program: string;
  /** The first argument is part of the runner's name, as in `react-scripts test`. */
  readonly subcommand: boolean;
  /** As the program receives them, with variables and globs expanded. */
  readonly args: readonly string[];
  /** The variables that the script sets for it. */
  readonly env: Readonly<Record<string, string>>;
  /** Those between `node` and the program. */
  readonly nodeFlags: readonly string[];
  /** One shell command that says all of this. */
  readonly text: string;
}

/** Where an adopted set-up comes from. */
export interface AdoptionOrigin {
  /** The runner and its version. */
  readonly title: string;
  /** The line that tells the user. */
  readonly summary: string;
  /** Where the runner would start. */
  readonly folder: string;
  /** The starts that are run. */
  readonly commands: readonly RunnerCommand[];
  /** Every start of the script, also those that wait for a step which tmock does not run. */
  readonly allCommands: readonly RunnerCommand[];
  /** For each command, or for the one start without any: its own `--project` values, or undefined if it is left out. */
  readonly selections: readonly (readonly string[] | undefined)[];
  /** The script starts the runner in a way that could not be understood. */
  readonly isScriptUnread: boolean;
  /** The configuration that `extends` or `--config` names. */
  readonly namedConfig: string | undefined;
  /** The other programs of the script. */
  readonly skipped: readonly string[];
  /** The packages that tmock loads to behave like the runner. */
  readonly packages: readonly string[];
}

import type { SuiteSettings } from '../../src/compat-config.ts';
import type { Pipeline } from './pipeline.ts';
import type { Surroundings } from './surroundings.ts';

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
  readonly search?: FileSearch;
  readonly rewrites?: readonly Rewrite[];
  /** The files in `__mocks__` folders, by their name within the folder. */
  readonly manualMocks?: Readonly<Record<string, string>>;
  /** Sources of regular expressions for the files of packages that count as the project's own code. */
  readonly inlinedPaths?: readonly string[];
  /** The same for the project's JavaScript that counts as a package's. */
  readonly externalPaths?: readonly string[];
  readonly resolution?: Resolution;
  /** Laid over those of `tsconfig.json`. */
  readonly compilerOptions?: Readonly<Record<string, unknown>>;
  /** Where `tsconfig.json` names no `target`, a class field without a value is not defined. */
  readonly assignsFields?: boolean;
  /** A module of the project lists its exports as it declares them, and not by their names. */
  readonly keepsExportOrder?: boolean;
  /** Statements that every file with JSX gets. */
  readonly jsxImports?: string;
  /** Laid over the profile's rules for modules. */
  readonly moduleRules?: {
    readonly lendsCommonJsNames?: boolean;
    readonly refusesNestedMocks?: boolean;
    readonly mocksOnlyImports?: boolean;
    readonly starGivesExports?: boolean;
  };
  /** More of those, which only take something away. A file that imports tmock is spared them. */
  readonly restrictions?: {
    readonly sealsBuiltins?: boolean;
    readonly freezesCache?: boolean;
    readonly keepsMadeMocks?: boolean;
    readonly mocksBuiltinsBySpelling?: boolean;
    readonly needsExactPaths?: boolean;
  };
  readonly assets?: Assets;
  /** While `include` and `exclude` hold these, they alone decide, also in `dist`, `node_modules` and dot folders. */
  readonly exactGlobs?: readonly string[];
  /** A `testNamePattern` with this source is the runner's, and matches the titles joined with `separator`. */
  readonly namePattern?: { readonly source: string; readonly flags: string; readonly separator: string };
  /** The first whose regular expression matches a test file's path replaces `environment`. */
  readonly environmentsByPath?: readonly (readonly [source: string, name: 'node' | 'jsdom' | 'happy-dom'])[];
  /** By the name of the environment. */
  readonly windowGlobals?: Readonly<Record<string, WindowGlobals>>;
  /** What becomes of an error that nobody catches, in the kernel's terms. */
  readonly strayErrors?: {
    readonly warnsOfAll: boolean;
    readonly yieldsToListeners: boolean;
    readonly exitMessage: string;
  };
  /** The runner's `Error.stackTraceLimit`. */
  readonly stackFrames?: number;
  readonly typecheck?: Typecheck;
  /** The files of a project with a lower number start first. */
  readonly startOrder?: number;
  /** Globals that stand for an expression, which is evaluated at each read. A name may be dotted. */
  readonly defineExpressions?: Readonly<Record<string, string>>;
  /** The project's own plug-ins or transformers. */
  readonly pipeline?: Pipeline;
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
  /** Set if the test script runs the tests of other packages. `projects` then has those of all of them. */
  readonly monorepo?: Monorepo;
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
  /** Sources of regular expressions for the paths of modules that `automock` leaves as they are. */
  readonly neverAutomocked?: readonly string[];
  /** What only the runner's own profile reads. */
  readonly options?: unknown;
  readonly resetModules?: boolean;
}

/** How a file's globals differ from those that tmock would give it with that window. */
export interface WindowGlobals {
  /** More of Node's that are the window's. */
  readonly replaced: readonly string[];
  /** Those that stay Node's after all. */
  readonly kept?: readonly string[];
  /** Node's `Request` and `URL` take the window's blobs and forms. */
  readonly convertsBlobs?: boolean;
  /** An `error` event that nobody listens for fails nothing. */
  readonly ignoresErrorEvents?: boolean;
}

/** How the project's own files find modules, where that differs from the loader's way. */
export interface Resolution {
  /** What a path may leave out, in order. A file that is named in full comes before its TypeScript source. */
  readonly extensions: readonly string[];
  /** The fields of a package without `exports` that come before `main`. */
  readonly mainFields: readonly string[];
  /** Packages that are looked for from `root`, whoever imports them. */
  readonly dedupe: readonly string[];
  /** A path that starts with a slash may start from here. */
  readonly root: string;
  readonly preservesLinks: boolean;
  readonly usesTsconfigPaths: boolean;
}

/** What becomes of files that are no code. Patterns are sources of regular expressions on an absolute path. */
export interface Assets {
  /** Where their URLs start. */
  readonly root: string;
  /** Makes the end of a class name from the path of its style sheet. */
  readonly classHash: 'md5' | 'sha1';
  /** More files that stand for their URL. */
  readonly more: readonly string[];
  /** The style sheets that are put into the document. */
  readonly applied: { readonly include: readonly string[]; readonly exclude: readonly string[] };
}

/** Tests that are not run, and fail if the project's compiler finds an error in them. */
export interface Typecheck {
  readonly files: readonly string[];
  /** Those of them that are ordinary test files too. */
  readonly alsoRun: readonly string[];
  /** The source of a regular expression for the names of the functions that declare a test. */
  readonly testNames: string;
  /** The compiler's program and its arguments, and the folder to start it in. */
  readonly command: readonly [string, ...string[]];
  readonly folder: string;
  /** It can keep what it has learnt in a file that tmock names. */
  readonly isIncremental: boolean;
  /** Errors in other files do not fail the run. */
  readonly ignoresSources: boolean;
  /** Where the run leaves the outcome for its workers. */
  readonly outcomeFile: string;
}

/** For a runner whose order of files matters. It takes the `include` patterns one after another. */
export interface Listing {
  /** How it orders the files of each pattern: as a walk through the folders meets them, or as a dictionary does. */
  readonly orders: Readonly<Record<string, 'walk' | 'alphabet'>>;
  /** In the end all files are sorted, but for the `firstFiles`. */
  readonly isSorted: boolean;
}

/** Finds test files by matching the absolute path of every file below some folders, whatever those are called. */
export interface FileSearch {
  /** The nearest that globs come to it. The search is made only while `include` is still these. */
  readonly include: readonly string[];
  readonly roots: readonly string[];
  readonly extensions: readonly string[];
  /** Sources of regular expressions. The last that matches a path decides. */
  readonly patterns: readonly { readonly source: string; readonly excludes: boolean }[];
}

/** One of the projects of another runner's configuration. */
export interface AdoptedProject {
  /** Unique in the run. */
  readonly name: string;
  /** Laid over the run's settings for the project's files. */
  readonly settings: { readonly configDir: string; readonly adopted?: Adopted };
}

/** A package whose tests are run as if the runner had been started in its folder. */
export interface AdoptedPackage extends Surroundings {
  readonly name: string;
  /** The names of its projects in the run: its own, or several that start with that and a slash. */
  readonly projects: readonly string[];
  /** Laid over the run's settings. */
  readonly settings: AdoptedProject['settings'] & { readonly configFile?: string };
}

/** What a test script comes to that leads into other packages. */
export interface Monorepo {
  /** The line that tells the user. */
  readonly summary: string;
  /** Where the script would start. */
  readonly folder: string;
  /** The script's commands that lead into other packages. */
  readonly entries: readonly string[];
  /** Those that the paths and `--project` have selected, in the script's order. */
  readonly packages: readonly AdoptedPackage[];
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
  /** The script reaches it by way of a tool that runs scripts in many packages. */
  readonly isFannedOut?: boolean;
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

/** What holds for the files of a project or, without one, for those of the run. */
export function adoptedFor(project: string | undefined, run: Adopted = {}): Adopted {
  return run.projects?.find(({ name }) => name === project)?.settings.adopted ?? run;
}

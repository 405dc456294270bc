import type { MockerSyntax, ModuleRules } from '../../loader/rules.ts';
import type { Adopted } from '../../system/adopted.ts';
import type { FileOpening, OpenedFile } from './opened-file.ts';

/** Which worker runs a file. Both count from 1. */
export interface WorkerIdentity {
  /** A replacement worker takes over the number. */
  readonly slot: number;
  readonly jobNumber: number;
}

/** What a profile has of a test file that is about to load. */
export interface FilePreparation {
  readonly adopted: Adopted;
  require(specifier: string): unknown;
  beforeEach(hook: () => void): void;
}

/** Plug-ins or transformers that tmock need not run. */
export interface PassedOver {
  /** As a configuration imports or names them. */
  readonly packages: readonly string[];
  readonly reason: string;
  /** With any option set, they are run. */
  readonly unlessConfigured?: boolean;
}

/** All that the loader, the workers and the pool know of another runner. */
export interface Profile {
  /** The name of its folder, here and in `src/dialects`. */
  readonly name: string;
  /** As messages spell it. */
  readonly title: string;

  /** What its test files import. tmock answers these, and a file that imports one gets this profile. */
  readonly specifiers: readonly string[];
  /** What those export that works under any runner. A file that imports nothing else of them keeps its profile. */
  readonly portableExports?: readonly string[];
  /** What its engine answers in a project that is configured for it. Elsewhere these are modules like any other. */
  readonly ownSpecifiers?: readonly string[];
  /** The packages by which a manifest says that it uses the runner. */
  readonly packages: readonly string[];
  /** How its snapshot files start, in lower case. */
  readonly snapshotHeader?: string;
  /** Whether its globals include `expect` and mock functions. */
  readonly hasExpect: boolean;
  /** It serves a file that shows no runner, and imports `'tmock/compat'` or uses its globals. */
  readonly isDefaultFor?: 'imports' | 'globals';
  /** Globals of tmock's that would make a library take the run for another runner's. */
  readonly hiddenGlobals?: readonly string[];

  readonly modules: ModuleRules;
  readonly mocker?: MockerSyntax;
  /** These alone are no reason to start the transform service. */
  readonly passedOver?: readonly PassedOver[];
  readonly hasMetaEnv: boolean;
  /** One of `specifiers`, which the test file also has on `import.meta` under that name, for tests inside a source. */
  readonly inSourceSpecifier?: string;

  /** The kind of worker that it uses unless told otherwise. */
  readonly pool: 'threads' | 'processes';
  /** Its tests are declared to and run by `src/dialects/<name>/engine.ts`, and not by the kernel. */
  readonly hasEngine?: boolean;
  /** All files are loaded into one runtime, and share their modules, globals and root hooks. It needs an engine. */
  readonly sharedRuntime: boolean;
  /** What it adds to `process.env`. */
  variables(worker: WorkerIdentity, given: NodeJS.ProcessEnv): Readonly<Record<string, string>>;
  /** Takes over the environment and the set-up files, where the runner's configuration has been adopted. */
  openFile?(file: FileOpening): Promise<OpenedFile>;
  /** Runs before a file's set-up files. */
  prepareFile?(file: FilePreparation): void;

  readonly dom?: {
    /** The word after `@` in the comment that chooses a file's environment. */
    readonly pragma: string;
    readonly url?: string;
    /** Its own packages for each environment, which bring the library and may be all that a project lists. */
    readonly packages?: Readonly<Record<string, string>>;
  };
}

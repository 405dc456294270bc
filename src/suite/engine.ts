import type { FileEnvironment } from './observer.ts';
import type { StrayOrigin } from './stray-errors.ts';
import type { CollectedTest, SuiteNode } from './tree.ts';

export interface EngineFile {
  readonly path: string;
  /** The path as events show it. */
  readonly file: string;
}

/** What the worker does for an engine. */
export interface EngineHost {
  /** What the reader of the runner's configuration has left for its engine. */
  readonly options: object;
  /** No test will run. */
  readonly isListing: boolean;
  environmentOf(file: string): FileEnvironment;
  /** Evaluates a module in the job's registry. */
  import(specifier: string): Promise<Record<string, unknown>>;
  require(specifier: string): unknown;
  /** Announces a test that was declared while tests ran. Returns whether it is selected, as a subtest always is. */
  discover(test: CollectedTest, isSubtest?: boolean): boolean;
  /** Waits for the work that the tests have left. Resolves to whether that ended in time. */
  runsDryWithin(ms: number): Promise<boolean>;
}

/**
 * Declares and runs tests in place of the kernel's `describe` and `test`, for a runner whose order of work differs from
 * the kernel's. It serves one job. The worker calls these in the order in which they stand here.
 */
export interface Engine {
  /** What a test file gets for these specifiers. */
  readonly modules: Readonly<Record<string, object>>;
  /** Before the first file loads. */
  start?(): Promise<void>;
  /** For each file. `evaluate` gives its exports. */
  load(file: EngineFile, evaluate: () => Promise<Record<string, unknown>>): Promise<void>;
  /** When the last file has loaded. */
  finishLoading?(): Promise<void> | undefined;
  /** What a file that loaded without fault has declared. */
  collect(file: EngineFile): { readonly root: SuiteNode; readonly tests: CollectedTest[] };
  /** The order in which the selected tests will run. They come file by file, and shuffled if `isShuffled`. */
  order?(tests: readonly CollectedTest[], isShuffled: boolean): CollectedTest[];
  run(tests: readonly CollectedTest[]): Promise<void>;
  /** Gets an error that nobody has caught. Returns false to leave it to the test that started the work. */
  onUncaught?(thrown: unknown, origin: StrayOrigin): boolean;
  /** Whether the runner ends without waiting for the work that its tests have left. */
  readonly exitsAtOnce?: boolean;
  /** Whether a file fails by setting `process.exitCode`. */
  readonly heedsExitCode?: boolean;
}

/** What the `engine.ts` of a dialect exports. */
export interface EngineModule {
  createEngine(host: EngineHost, first: EngineFile): Engine;
}

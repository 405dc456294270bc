declare global {
  /** Merges with the real type. Without it, a project with neither Node's types nor the DOM's would not compile. */
  interface AbortSignal {}
}

/** The running test: the argument of its body and of its `beforeEach` and `afterEach` hooks. */
export interface TestContext {
  readonly suite: string;
  readonly name: string;
  readonly fullName: string;
  /** Relative to the folder that the run started in. */
  readonly file: string;
  /** Under `--repeat`, from 0. */
  readonly iteration: number;
  /** The run's seed plus the iteration. Seed random data with it, and a failure can be replayed. */
  readonly seed: number;
  /** Aborts when the test times out. */
  readonly signal: AbortSignal;
  /** Runs `cleanup` after the `afterEach` hooks, newest first, whatever happened. */
  onCleanup(cleanup: () => unknown): void;
  /** Makes an empty folder that is removed when the test ends. Each call makes another. */
  tmpDir(): string;
}

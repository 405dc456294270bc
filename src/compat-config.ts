/** The runner that a test file was written for. */
export type Dialect = 'vitest' | 'jest';

/** The options of `useFakeTimers`, in Vitest's spelling and in Jest's. */
export interface FakeTimersConfig {
  now?: number | string | Date;
  toFake?: readonly string[];
  toNotFake?: readonly string[];
  doNotFake?: readonly string[];
  loopLimit?: number;
  timerLimit?: number;
  shouldAdvanceTime?: boolean;
  advanceTimeDelta?: number;
  advanceTimers?: boolean | number;
  shouldClearNativeTimers?: boolean;
  ignoreMissingTimers?: boolean;
  /** In the configuration: every file starts on fake timers. */
  enableGlobally?: boolean;
  legacyFakeTimers?: boolean;
}

/** The options of pretty-format that are plain data. */
export interface SnapshotFormat {
  callToJSON?: boolean;
  escapeRegex?: boolean;
  escapeString?: boolean;
  indent?: number;
  maxDepth?: number;
  maxWidth?: number;
  min?: boolean;
  printBasicPrototype?: boolean;
  printFunctionName?: boolean;
  printShadowRoot?: boolean;
}

/** The part of the configuration that concerns `expect`, `vi` and `jest`. */
export interface CompatConfig {
  /** For files that import neither 'vitest' nor '@jest/globals'. By default it is detected. */
  dialect?: Dialect;
  /** Each of these five runs the function of like name before every test. */
  clearMocks?: boolean;
  resetMocks?: boolean;
  restoreMocks?: boolean;
  unstubEnvs?: boolean;
  unstubGlobals?: boolean;
  /** Defaults for `useFakeTimers`. */
  fakeTimers?: FakeTimersConfig;
  /** Rewrite the snapshots that differ, and remove obsolete ones. */
  update?: boolean;
  /** A missing snapshot fails and is not written. On by default when `CI` is set. */
  ci?: boolean;
  /** Modules whose default export is a serializer. */
  snapshotSerializers?: readonly string[];
  snapshotFormat?: SnapshotFormat;
}

/** When and how often a failed test is tried again. */
export interface RetryOptions {
  count?: number;
  /** Milliseconds before each further attempt. */
  delay?: number;
  /** What the last error's message must match, or a test of that error. */
  condition?: RegExp | string | ((error: Error) => boolean);
}

/** What an adopted configuration says about declaring and running tests, beyond tmock's own keys. It is plain data. */
export interface SuiteSettings {
  /** The time-out of tests that it gave, which tmock's own may have replaced. */
  readonly testTimeout: number;
  readonly hookTimeout: number;
  readonly hookOrder?: 'stack' | 'list' | 'parallel';
  /** Options for every test. */
  readonly defaults?: Readonly<Record<string, unknown>>;
  readonly maxConcurrent?: number;
  /** The options of each tag. Those that come later win. */
  readonly tags?: readonly { readonly name: string; readonly options: Readonly<Record<string, unknown>> }[];
  readonly allowsUnknownTags?: boolean;
  /** Fixtures are checked as they are defined, which came with a minor version. */
  readonly checksFixtures?: boolean;
  readonly requiresAssertions?: boolean;
  readonly poll?: { readonly timeout?: number; readonly interval?: number };
  readonly chaiConfig?: Readonly<Record<string, unknown>>;
  /** How long a value in a title may be. */
  readonly titleValueLength?: number;
  readonly projectName?: string;
  /** What `inject` gives, unless a global set-up provides something else. */
  readonly provided?: Readonly<Record<string, unknown>>;
  /** Stands before the keys that the global set-ups of the file's own project have provided. */
  readonly providedPrefix?: string;
}

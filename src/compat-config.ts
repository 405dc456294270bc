/** The runner that a test file was written for. */
export type Dialect = 'vitest' | 'jest';

/** The options of `useFakeTimers`, in Vitest's spelling and in Jest's. */
export interface FakeTimersConfig {
  /** The time that the clock starts at. */
  now?: number | string | Date;
  /** The only globals to fake. */
  toFake?: readonly string[];
  /** Globals to leave real. */
  toNotFake?: readonly string[];
  /** Jest's name for `toNotFake`. */
  doNotFake?: readonly string[];
  /** The most timers that one call may run. */
  loopLimit?: number;
  /** Jest's name for `loopLimit`. */
  timerLimit?: number;
  /** The clock also moves with real time. */
  shouldAdvanceTime?: boolean;
  /** The step, in milliseconds, in which it then moves. */
  advanceTimeDelta?: number;
  /** Jest's name for both: true, or the step. */
  advanceTimers?: boolean | number;
  /** Clearing a timer that was set before the clock clears the real one. */
  shouldClearNativeTimers?: boolean;
  /** Faking a global that is not there is no error. */
  ignoreMissingTimers?: boolean;
  /** In the configuration: every file starts on fake timers. */
  enableGlobally?: boolean;
  /** Jest's older fake timers. */
  legacyFakeTimers?: boolean;
}

/** The options of pretty-format that are plain data. */
export interface SnapshotFormat {
  /** Prints the result of `toJSON`, where there is one. */
  callToJSON?: boolean;
  /** Escapes special characters in regular expressions. */
  escapeRegex?: boolean;
  /** Escapes quotes and backslashes in strings. */
  escapeString?: boolean;
  /** Spaces for each level. */
  indent?: number;
  /** How many levels are printed. */
  maxDepth?: number;
  /** How many items of a list are printed. */
  maxWidth?: number;
  /** Prints all on one line. */
  min?: boolean;
  /** Prints `Object` and `Array` before plain ones. */
  printBasicPrototype?: boolean;
  /** Prints functions' names. */
  printFunctionName?: boolean;
  /** Prints elements' shadow roots. */
  printShadowRoot?: boolean;
}

/** The part of the configuration that concerns `expect`, `vi` and `jest`. */
export interface CompatConfig {
  /** For files that import neither 'vitest' nor '@jest/globals'. By default it is detected. */
  dialect?: Dialect;
  /** Each of these five runs the function of like name before every test. */
  clearMocks?: boolean;
  /** Resets `vi.fn` and `jest.fn` before each test. */
  resetMocks?: boolean;
  /** Restores their spies before each test. */
  restoreMocks?: boolean;
  /** Undoes `vi.stubEnv` before each test. */
  unstubEnvs?: boolean;
  /** Undoes `vi.stubGlobal` before each test. */
  unstubGlobals?: boolean;
  /** Defaults for `useFakeTimers`. */
  fakeTimers?: FakeTimersConfig;
  /** Rewrite the snapshots that differ, and remove obsolete ones. */
  update?: boolean;
  /** A missing snapshot fails and is not written. On by default when `CI` is set. */
  ci?: boolean;
  /** Modules whose default export is a serializer. */
  snapshotSerializers?: readonly string[];
  /** How values are printed in snapshots. */
  snapshotFormat?: SnapshotFormat;
}

/** When and how often a failed test is tried again. */
export interface RetryOptions {
  /** How many more times a failing test is tried. */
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
  /** Milliseconds for each hook. */
  readonly hookTimeout: number;
  /** How the hooks of one kind run. */
  readonly hookOrder?: 'stack' | 'list' | 'parallel';
  /** Options for every test. */
  readonly defaults?: Readonly<Record<string, unknown>>;
  /** The most concurrent tests that run at once. */
  readonly maxConcurrent?: number;
  /** The options of each tag. Those that come later win. */
  readonly tags?: readonly { readonly name: string; readonly options: Readonly<Record<string, unknown>> }[];
  /** A test may have a tag that is not configured. */
  readonly allowsUnknownTags?: boolean;
  /** Fixtures are checked as they are defined, which came with a minor version. */
  readonly checksFixtures?: boolean;
  /** A test without an assertion fails. */
  readonly requiresAssertions?: boolean;
  /** The defaults of `expect.poll`, in milliseconds. */
  readonly poll?: { readonly timeout?: number; readonly interval?: number };
  /** Laid over Chai's configuration. */
  readonly chaiConfig?: Readonly<Record<string, unknown>>;
  /** How long a value in a title may be. */
  readonly titleValueLength?: number;
  /** The project that the file runs in. */
  readonly projectName?: string;
  /** What `inject` gives, unless a global set-up provides something else. */
  readonly provided?: Readonly<Record<string, unknown>>;
  /** Stands before the keys that the global set-ups of the file's own project have provided. */
  readonly providedPrefix?: string;
}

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

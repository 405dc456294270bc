import type { Exploration, Failure, NoticeEvent, SourceLocation, TestInfo, TestStatus } from '../events.ts';
import type { FirstRun } from '../scope/answer-gate.ts';
import type { Host } from '../scope/host.ts';
import type { ScopeSink } from '../scope/scope.ts';
import type { LoadedListener } from './listeners.ts';
import type { CollectedTest } from './tree.ts';

export interface TestOutcome {
  status: TestStatus;
  duration: number;
  skipReason?: string;
  willRetry?: boolean;
  exploration?: Exploration;
}

/** How one attempt at a test has ended. */
export interface Attempt extends Omit<TestOutcome, 'willRetry'> {
  /** In place of the retries that the test was declared with. */
  retries?: number;
  lastFailure?: Failure;
}

/** How far a test is with its retries and repeats. */
export interface Tries {
  attempts: number;
  retried: number;
  repeated: number;
}

/** Makes one attempt at a test out of a run for each order of its mocks' answers. */
export interface Explorer {
  claims(test: CollectedTest): boolean;
  /** Those of a test that has started in an earlier load of its file. */
  triesSoFar(): Tries | undefined;
  /** Undefined if the test has been postponed. */
  attempt(
    test: CollectedTest,
    environment: FileEnvironment,
    tries: Tries,
    sink: ScopeSink,
  ): Promise<Attempt | undefined>;
  /** The tests that follow must wait for the verdict of one that has been postponed. */
  readonly isFileInterrupted: boolean;
}

/** Whoever runs a file hears of everything through this, at once: the next thing a test does may be its last. */
export interface FileObserver {
  /** User code is about to run for `entry`. If it never comes back, the tests in `dependants` cannot run either. */
  step(entry: TestInfo, what: string, timeout: number, dependants?: readonly TestInfo[]): void;
  testStart(test: TestInfo, attempt: number): void;
  testEnd(test: TestInfo, outcome: TestOutcome): void;
  failure(entry: TestInfo, failure: Failure): void;
  notice(test: TestInfo | undefined, level: NoticeEvent['level'], text: string, location?: SourceLocation): void;
  output(test: TestInfo | undefined, stream: 'stdout' | 'stderr', text: string): void;
  property(owner: { test?: TestInfo; suite?: string }, key: string, value: string): void;
  /** The reason why no further test may start, if there is one. */
  stopReason(): string | undefined;
}

export interface FileOptions {
  readonly file: string;
  readonly iteration: number;
  readonly seed: number;
  readonly timeout: number;
  readonly retries: number;
  readonly forbidOnly: boolean;
  readonly alsoRunDisabled: boolean;
}

/** What every part of one file's run needs. */
export interface FileEnvironment {
  readonly host: Host;
  readonly options: FileOptions;
  readonly observer: FileObserver;
  readonly listeners: readonly LoadedListener[];
  readonly explorer?: Explorer;
  /** Set when the tests have had their first runs in an earlier load of the file. */
  readonly firstRun?: FirstRun;
}

import type { Failure } from '../events.ts';
import type { TestContext } from './test-context.ts';

export interface ListenedSuite {
  /** As in its tests' full names. */
  readonly name: string;
  readonly file: string;
}

/** How a test stands when a listener hears of its end. */
export interface ListenedResult {
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly failures: readonly Failure[];
  readonly duration: number;
}

/** The default export of a module that `listeners` names. It is loaded beside each test file, and shares its modules. */
export interface Listener {
  onSuiteStart?(suite: ListenedSuite): unknown;
  onTestStart?(test: TestContext): unknown;
  /** Hears each failure as it is recorded, and is not awaited. `test` is absent in a suite's hook. */
  onTestPartResult?(failure: Failure, test: TestContext | undefined): void;
  /** Runs after tear-down and the verifying of mocks. A failure recorded here fails the test. */
  onTestEnd?(test: TestContext, result: ListenedResult): unknown;
  onSuiteEnd?(suite: ListenedSuite): unknown;
}

export interface LoadedListener {
  /** The module, as messages name it. */
  readonly name: string;
  readonly listener: Listener;
}

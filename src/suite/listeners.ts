import type { Failure } from '../events.ts';
import { runInContext } from '../scope/context.ts';
import type { Activity } from './activity.ts';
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

type AwaitedEvent = Exclude<keyof Listener, 'onTestPartResult'>;

let isTellingOfFailure = false;

/** Calls each listener as a step of `activity`. The arguments are made for each, so it sees what the last one added. */
export async function tellListeners<Event extends AwaitedEvent>(
  activity: Activity,
  event: Event,
  makeArguments: () => Parameters<NonNullable<Listener[Event]>>,
): Promise<void> {
  const { listeners, options } = activity.environment;
  for (const { name, listener } of event.endsWith('End') ? listeners.toReversed() : listeners) {
    const method = listener[event];
    if (!method) continue;
    const work = (): unknown => Reflect.apply(method, listener, makeArguments());
    await activity.run({ what: `${event}() of ${name}`, timeout: options.timeout, site: activity.site, work });
  }
}

export function tellOfFailure(activity: Activity, failure: Failure, test?: TestContext): void {
  // A listener that fails while it hears of a failure would otherwise hear of that one, and so on for ever.
  if (isTellingOfFailure) return;
  isTellingOfFailure = true;
  for (const { listener } of activity.environment.listeners) {
    try {
      runInContext(activity.context, () => listener.onTestPartResult?.(failure, test));
    } catch (thrown) {
      activity.recordThrown(thrown);
    }
  }
  isTellingOfFailure = false;
}

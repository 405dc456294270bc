import type { Failure } from '../events.ts';
import { perFile, runInContext } from '../scope/context.ts';
import type { Listener } from './listeners.ts';
import type { StepExecutor } from './step-executor.ts';
import type { TestContext } from './test-context.ts';

type AwaitedEvent = Exclude<keyof Listener, 'onTestPartResult'>;

const failureNotice = perFile(() => ({ isUnderWay: false }));

/** Calls each listener as a step of `executor`. The arguments are made for each, so it sees what the last one added. */
export async function notifyListeners<Event extends AwaitedEvent>(
  executor: StepExecutor,
  event: Event,
  makeArguments: () => Parameters<NonNullable<Listener[Event]>>,
): Promise<void> {
  const { listeners, options } = executor.environment;
  for (const { name, listener } of event.endsWith('End') ? listeners.toReversed() : listeners) {
    const method = listener[event];
    if (!method) continue;
    const work = (): unknown => Reflect.apply(method, listener, makeArguments());
    await executor.run({ what: `${event}() of ${name}`, timeout: options.timeout, site: executor.site, work });
  }
}

export function notifyOfFailure(executor: StepExecutor, failure: Failure, test?: TestContext): void {
  // A listener that fails while it hears of a failure would otherwise hear of that one, and so on for ever.
  const notice = failureNotice();
  if (notice.isUnderWay) return;
  notice.isUnderWay = true;
  for (const { listener } of executor.environment.listeners) {
    try {
      runInContext(executor.context, () => listener.onTestPartResult?.(failure, test));
    } catch (thrown) {
      executor.recordThrown(thrown);
    }
  }
  notice.isUnderWay = false;
}

import type { AnyFunction } from '../../scope/site.ts';
import type { StepExecutor } from '../../suite/step-executor.ts';
import type { TestContext } from '../../suite/test-context.ts';
import { currentScope, executorOf, isThenable } from './kernel.ts';

export type Callable = (this: unknown, ...args: unknown[]) => unknown;

/** A body that calls its parameter `t` and not `done` still finds the context on it. */
function withContext(done: AnyFunction, t: TestContext | undefined): AnyFunction {
  return t
    ? new Proxy(done, { get: (_, key) => Reflect.get(key in t && !(key in Object.prototype) ? t : done, key) })
    : done;
}

/**
 * Calls `body` with `row` and a `done` callback. The result settles when that has been called. An error that `done`
 * gets is recorded at once, even after a time-out, unless the result `rejects` with it.
 */
export function callWithDone(
  body: Callable,
  self: object,
  row: readonly unknown[],
  t: TestContext | undefined,
  rejects = false,
): unknown {
  const executor = executorOf(currentScope()) as StepExecutor;
  return new Promise<void>((resolve, reject) => {
    let called = false;
    const done = (error?: unknown): void => {
      if (called) executor.recordThrown(error || new Error('done() was called more than once.'));
      else if (error && rejects) reject(error);
      else if (error) executor.recordThrown(error);
      called = true;
      // Not at once: the rest of the body may still throw.
      void Promise.resolve().then(resolve);
    };
    done.fail = (error?: unknown): void => done(error ?? new Error('done.fail() was called.'));
    const result = body.call(self, ...row, withContext(done, t));
    if (isThenable(result))
      result.then(undefined, (thrown) => (called ? executor.recordThrown(thrown) : reject(thrown)));
  });
}

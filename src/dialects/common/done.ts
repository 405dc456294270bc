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

/** Calls `body` with `row` and a `done` callback. The result resolves when that has been called. */
export function callWithDone(
  body: Callable,
  self: object,
  row: readonly unknown[],
  t: TestContext | undefined,
): unknown {
  const executor = executorOf(currentScope()) as StepExecutor;
  return new Promise<void>((resolve, reject) => {
    let called = false;
    const done = (error?: unknown): void => {
      if (error) executor.recordThrown(error);
      else if (called) executor.recordThrown(new Error('done() was called more than once.'));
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

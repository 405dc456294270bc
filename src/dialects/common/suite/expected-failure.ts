// `test.fails` and `test.failing`.
import type { Scope } from '../../../scope/scope.ts';
import type { Site } from '../../../scope/site.ts';
import type { StepExecutor } from '../../../suite/step-executor.ts';
import { currentScope, executorOf, isThenable, recordFailure } from '../kernel.ts';

const PASSED = 'The test is marked as one that fails, but it passed.\nIf it has been mended, remove the mark.';

/** Turns the running test's verdict round. */
export function expectFailure(site: Site): void {
  const scope = currentScope() as Scope;
  const executor = executorOf(scope) as StepExecutor;
  let failed = false;
  // On the executor's own context, so that it also takes what the runner records: an exception, a time-out.
  Object.assign(executor.context, {
    intercept: (): boolean => {
      failed = true;
      return true;
    },
  });
  scope.on('restore', () => {
    if (!failed && !executor.skipped) recordFailure(PASSED, { site, context: { scope } });
  });
}

/** Wants `body` to throw, to reject or to time out. Any other failure of the test stands. */
export function expectBodyToFail(body: () => unknown, site: Site): unknown {
  const executor = executorOf(currentScope()) as StepExecutor;
  const onPass = (): void => {
    if (!executor.abandoned) recordFailure(PASSED, { site });
  };
  executor.excuseTimeout();
  let result: unknown;
  try {
    result = body();
  } catch {
    return undefined;
  }
  return isThenable(result) ? result.then(onPass, () => {}) : onPass();
}

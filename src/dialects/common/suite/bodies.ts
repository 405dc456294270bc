import type { Scope } from '../../../scope/scope.ts';
import type { AnyFunction, Site } from '../../../scope/site.ts';
import type { StepExecutor } from '../../../suite/step-executor.ts';
import type { SuiteNode } from '../../../suite/tree.ts';
import { isJest } from '../file.ts';
import { callWithDone, currentScope, executorOf, recordFailure, sharedContext } from '../kernel.ts';
import { contextOf } from './context.ts';
import { fixtureUse, setUpFixtures } from './fixtures.ts';
import { wantsDone } from './parameters.ts';

type Callable = (this: unknown, ...args: unknown[]) => unknown;

/** Calls a test or a hook with `leading`, and then with `done` or the context, if it takes one. */
export function adaptBody(body: AnyFunction, suite: SuiteNode, leading: readonly unknown[], takesContext: boolean) {
  const callable = body as Callable;
  const call = (scope: Scope): unknown => {
    // Vitest passes no `this`. Code that reads the stack can tell, even below an arrow function.
    const self = isJest() || /^(async\s+)?function\b/.test(String(body)) ? sharedContext(suite) : undefined;
    if (wantsDone(body, leading.length, !takesContext))
      return callWithDone(callable, sharedContext(suite), leading, undefined);
    // Jest passes nothing, and a function with optional parameters may count on that.
    const getsContext = takesContext && scope.kind === 'test' && (body.length > leading.length || !isJest());
    return callable.apply(self, getsContext ? [...leading, contextOf(scope)] : [...leading]);
  };
  return (): unknown => {
    const scope = currentScope() as Scope;
    if (scope.kind !== 'test' || !fixtureUse().any) return call(scope);
    return setUpFixtures(scope, takesContext ? body : () => {}, leading.length).then(() => call(scope));
  };
}

/** Turns the running test's verdict round, for `test.fails` and `test.failing`. */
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
    if (failed || executor.skipped) return;
    const message = 'The test is marked as one that fails, but it passed.\nIf it has been mended, remove the mark.';
    recordFailure(message, { site, context: { scope } });
  });
}

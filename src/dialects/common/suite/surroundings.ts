// What `aroundEach` and `aroundAll` call runs in their asynchronous context, so that it sees their `AsyncLocalStorage`.
import type { Scope } from '../../../scope/scope.ts';
import type { SuiteNode } from '../../../suite/tree.ts';
import { nodeOf } from '../attempt.ts';
import { currentContext, perFile, runInContext } from '../kernel.ts';

export type Surroundings = <Result>(work: () => Result) => Result;

/** Those of the innermost hook that is open, for each test and suite that has one. */
export const surroundings = perFile(() => new Map<Scope | SuiteNode, Surroundings | undefined>());

/** Runs `work` for a test, or for a suite, inside the hooks that are around it. */
export function surrounded<Result>(owner: Scope | SuiteNode, work: () => Result): Result {
  const open = surroundings();
  if (open.size === 0) return work();
  const { lineage } = 'lineage' in owner ? owner : nodeOf(owner).suite;
  const enter = [...lineage, owner].map((one) => open.get(one)).findLast(Boolean);
  const context = currentContext();
  return enter ? enter(() => runInContext(context, work)) : work();
}

import { currentScope, owningScope } from './context.ts';
import type { Scope } from './scope.ts';

/** Like `owningScope`, but a test that runs on after its time-out may not leave its things to the next test. */
export function liveOwner(caller: string): Scope {
  const current = currentScope();
  if (current && !current.ended) return current;
  if (current?.kind === 'test' && current.failures.length > 0)
    throw new Error(`${caller} was called by ${current.name} after that test had ended.`);
  return owningScope(caller);
}

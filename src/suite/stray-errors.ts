import { currentScope } from '../scope/context.ts';
import { executorOf } from './step-executor.ts';

/** Fails whoever started the work that raised `thrown`. Returns false if nobody did. */
export function recordStrayError(thrown: unknown, origin: 'exception' | 'rejection'): boolean {
  const executor = executorOf(currentScope());
  if (!executor) return false;
  const what = origin === 'exception' ? 'Uncaught exception' : 'Unhandled rejection';
  executor.recordThrown(thrown, executor.site, `${what}: `);
  if (origin === 'exception') executor.giveUpSoon();
  return true;
}

import { currentScope } from '../scope/context.ts';
import { activityOf } from './activity.ts';

/** Fails whoever started the work that raised `thrown`. Returns false if nobody did. */
export function recordStrayError(thrown: unknown, origin: 'exception' | 'rejection'): boolean {
  const activity = activityOf(currentScope());
  if (!activity) return false;
  const what = origin === 'exception' ? 'Uncaught exception' : 'Unhandled rejection';
  activity.recordThrown(thrown, activity.site, `${what}: `);
  if (origin === 'exception') activity.giveUpSoon();
  return true;
}

import { currentScope, perFile } from '../scope/context.ts';
import { executorOf } from './step-executor.ts';
import { failureFromThrown } from './thrown.ts';

export type StrayOrigin = 'exception' | 'rejection';

/** A dialect may relax these for the running file. */
export const strayErrorRules = perFile(() => ({
  warnsOfAll: false,
  /** A listener on `process` that anything in the file has added takes over. */
  yieldsToListeners: false,
  /** If set, it tells a real error from an event that a test emits. No listener then takes a real one over. */
  isReal: undefined as (() => boolean) | undefined,
  /** If set, `process.exit` only throws an error with this message, in which `%s` stands for the code. */
  exitMessage: undefined as string | undefined,
}));

/** Fails whoever started the work that raised `thrown`, or warns them if it `isTolerated`. Returns false if nobody did. */
export function recordStrayError(thrown: unknown, origin: StrayOrigin, isTolerated = false): boolean {
  const executor = executorOf(currentScope());
  if (!executor) return false;
  const what = origin === 'exception' ? 'Uncaught exception' : 'Unhandled rejection';
  const { scope } = executor;
  const isLate = scope.ended && scope.kind === 'test';
  if (isTolerated || strayErrorRules().warnsOfAll) {
    const { message, location } = failureFromThrown(
      thrown,
      executor.site,
      isLate ? `${what} after the end of "${scope.name}": ` : `${what}: `,
    );
    scope.sink.notice('warning', message, location);
    return true;
  }
  // Not in the executor's context: a test that is meant to fail is not meant to fail in this way.
  executor.recordThrown(thrown, executor.site, `${what}: `, { scope });
  if (origin === 'exception') executor.giveUpSoon();
  return true;
}

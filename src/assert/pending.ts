import { currentScope } from '../scope/context.ts';
import { currentCapture } from './capture.ts';

/** Makes the test wait for an async assertion, whether or not its caller awaits it. */
export function keepPending<T>(assertion: Promise<T>): Promise<T> {
  // A fatal failure is recorded before it is thrown, so the rejection has nothing to add.
  const settled = assertion.catch(() => {});
  currentCapture()?.pending.push(settled);
  currentScope()?.on('bodyEnd', () => settled);
  return assertion;
}

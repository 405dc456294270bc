import type { Failure, SourceLocation } from '../events.ts';
import { requireFunction } from '../matchers/arguments.ts';
import { type Context, currentContext, runInContext } from '../scope/context.ts';
import { FatalFailure } from '../scope/failure.ts';
import { isThenable } from './thenable.ts';

export interface CapturedFailure {
  /** All that a report would say, with the diff and the traces. */
  message: string;
  fatal: boolean;
  location: SourceLocation | undefined;
}

interface Capture {
  readonly failures: CapturedFailure[];
  /** Async assertions that were started inside it. */
  readonly pending: Promise<unknown>[];
}

/** An intercept travels with the context, so it is the key to its capture. */
const captures = new WeakMap<NonNullable<Context['intercept']>, Capture>();

export function currentCapture(): Capture | undefined {
  const { intercept } = currentContext();
  return intercept && captures.get(intercept);
}

function flatten({ message, diff, traces = [], fatal, location }: Failure): CapturedFailure {
  const parts = [message, ...(diff ? [diff] : []), ...traces.map(({ text }) => `Trace: ${text}`)];
  return { message: parts.join('\n'), fatal, location };
}

/** Runs `work` and returns its failures, which then do not fail the test. Any other error passes through. */
export function captureFailures(work: () => never): CapturedFailure[];
export function captureFailures(work: () => PromiseLike<unknown>): Promise<CapturedFailure[]>;
export function captureFailures(work: () => unknown): CapturedFailure[];
export function captureFailures(work: () => unknown): CapturedFailure[] | Promise<CapturedFailure[]> {
  requireFunction('captureFailures', work);
  const outer = currentContext();
  const capture: Capture = { failures: [], pending: [] };
  const intercept = (failure: Failure): boolean => {
    // Nobody would see a failure that comes after the list was returned.
    if (!captures.has(intercept)) return outer.intercept?.(failure) ?? false;
    capture.failures.push(flatten(failure));
    return true;
  };
  captures.set(intercept, capture);
  const close = (): CapturedFailure[] => {
    captures.delete(intercept);
    return capture.failures;
  };
  const absorbFatal = (error: unknown): void => {
    if (error instanceof FatalFailure) return;
    close();
    throw error;
  };
  const finish = async (result: PromiseLike<unknown>): Promise<CapturedFailure[]> => {
    await Promise.resolve(result).catch(absorbFatal);
    for (const assertion of capture.pending) await assertion;
    return close();
  };

  try {
    const result = runInContext({ ...outer, intercept }, work);
    if (isThenable(result)) return finish(result);
  } catch (error) {
    absorbFatal(error);
  }
  return close();
}

import { FatalFailure, recordFailure } from '../../../src/scope/failure.ts';

/** Ends every message about what a thread cannot do. */
export const PROCESS_CURE =
  'Run with --pool processes, or make "// @tmock isolate=process" the first line of this file.';

/** Recorded before it is thrown, so that no `catch` can hide it. */
export function refuse(problem: string): never {
  recordFailure(problem, { fatal: true });
  throw new FatalFailure(problem);
}

export function refuseExit(call: string): never {
  refuse(
    `${call} was called, which would have ended the run.\nIf the code is meant to exit, test it with expectExit().`,
  );
}

import type { Failure, RunEvent } from '../../../src/events.ts';

type Emit = (event: RunEvent) => void;

/** `--gtest_stack_trace_depth`: passes events on with at most `depth` frames to a failure. */
export function limitStacks(emit: Emit, depth: number): Emit {
  const limited = (failure: Failure): Failure => ({ ...failure, stack: failure.stack?.slice(0, depth) });
  return (event) => {
    if (event.type === 'testEnd') emit({ ...event, failures: event.failures.map(limited) });
    else emit(event.type === 'lateFailure' ? { ...event, failure: limited(event.failure) } : event);
  };
}

import { formatDuration } from '../../time/duration.ts';
import type { Call, ExpectationState } from '../state/expectation-state.ts';
import type { TimeBound } from '../state/window.ts';
import { counts, printCall } from './text.ts';
import { drawTimeline } from './timeline.ts';
import { nearestCalls } from './unsatisfied.ts';

function gapBound({ kind, bound, clause }: TimeBound): { at: number; text: string } | undefined {
  const text = `${kind === 'early' ? 'earliest' : 'latest'} time for the next call, by ${clause}`;
  return clause.startsWith('.every') ? { at: bound, text } : undefined;
}

/** `missed` says that the expectation still needed the call when its deadline passed. */
export function mistimedCall(expectation: ExpectationState, call: Call, breach: TimeBound, missed: boolean): string {
  const subject = `${missed ? 'Unsatisfied expectation' : 'Unexpected call'}: ${printCall(expectation.target.name, call.args)}`;
  return [
    `${subject} came ${formatDuration(Math.abs(call.at - breach.bound))} too ${breach.kind} for ${breach.clause}`,
    `It matches ${expectation.label}.`,
    counts(expectation),
    drawTimeline(expectation, gapBound(breach), { call, text: `too ${breach.kind}` }),
  ].join('\n');
}

export function missedDeadline(expectation: ExpectationState, breach: TimeBound): string {
  return [
    `Unsatisfied expectation: ${expectation.signature} did not come in time for ${breach.clause}`,
    counts(expectation),
    drawTimeline(expectation, gapBound(breach)),
    ...nearestCalls(expectation),
  ].join('\n');
}

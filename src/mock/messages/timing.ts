import { formatDuration } from '../../time/duration.ts';
import type { Call, ExpectationState } from '../state/expectation-state.ts';
import type { TimeBound } from '../state/window.ts';
import { callInFull, counts, expectationInFull, printCallBriefly } from './text.ts';
import { drawTimeline, type Mark } from './timeline.ts';
import { nearestCalls } from './unsatisfied.ts';

function gapBound({ kind, bound, clause }: TimeBound): Mark[] {
  const text = `${kind === 'early' ? 'earliest' : 'latest'} time for the next call, by ${clause}`;
  return clause.startsWith('.every') ? [{ at: bound, text }] : [];
}

/** `missed` says that the expectation still needed the call when its deadline passed. */
export function mistimedCall(expectation: ExpectationState, call: Call, breach: TimeBound, missed: boolean): string {
  const subject = `${missed ? 'Unsatisfied expectation' : 'Unexpected call'}: ${printCallBriefly(expectation.target.name, call.args)}`;
  return [
    `${subject} came ${formatDuration(Math.abs(call.at - breach.bound))} too ${breach.kind} for ${breach.clause}`,
    `It matches ${expectation.label}.`,
    counts(expectation),
    drawTimeline(expectation, gapBound(breach), { call, text: `too ${breach.kind}` }),
    ...callInFull(expectation.target.name, call.args),
  ].join('\n');
}

export function missedDeadline(expectation: ExpectationState, breach: TimeBound): string {
  return [
    `Unsatisfied expectation: ${expectation.signature} did not come in time for ${breach.clause}`,
    counts(expectation),
    drawTimeline(expectation, gapBound(breach)),
    ...nearestCalls(expectation),
    ...expectationInFull(expectation),
  ].join('\n');
}

/** `at` is the instant up to which the silence is known to have lasted. */
export function heartbeatStopped(heartbeat: ExpectationState, due: TimeBound, at: number): string {
  const end = heartbeat.until?.label;
  return [
    `Unsatisfied expectation: ${heartbeat.signature} went silent for longer than ${due.clause} allows`,
    counts(heartbeat),
    drawTimeline(heartbeat, [...gapBound(due), { at, text: `still silent, and due until ${end} is satisfied` }]),
    ...expectationInFull(heartbeat),
  ].join('\n');
}

/** For an `.until` that could never fail. */
export function pointlessUntil({ signature, window }: ExpectationState, end: ExpectationState): string {
  const reason =
    window?.gaps?.max === undefined
      ? 'No silence is too long for it. Add .every({ max }).'
      : `${end.label} needs no call, so it is satisfied from the start. Have it ask for at least one.`;
  return `The .until() of ${signature} checks nothing.\n${reason}`;
}

/** For fake timers that were still coming when the wait after tear-down gave up. */
export function tooManyTimers(fired: number): string {
  return (
    `After tear-down, more than ${fired.toLocaleString('en')} fake timers were due inside the window of an expectation. ` +
    'The rest did not fire, so a call of theirs would go unnoticed. Stop the timers in tear-down, or narrow the window.'
  );
}

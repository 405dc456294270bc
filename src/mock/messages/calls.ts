// The messages about one call. They are worded at the call, so they show its arguments as they were.

import { indent } from '../../print/print-text.ts';
import { currentScope } from '../../scope/context.ts';
import { timesText } from '../state/cardinality.ts';
import type { Call, ExpectationState, ExpectationTarget } from '../state/expectation-state.ts';
import type { FunctionState } from '../state/mock-state.ts';
import { openPrerequisites } from '../state/order.ts';
import { mismatches } from './arguments.ts';
import { nearestMisses } from './nearest.ts';
import { callInFull, counts, countsInLine, listOf, printCall, printCallBriefly, waitingFor } from './text.ts';
import { drawTimeline } from './timeline.ts';

const MOST_TRIED = 10;

function whyRefused(expectation: ExpectationState, args: unknown[]): string[] {
  const { retiredBy, pattern, blockers } = expectation;
  const reasons = mismatches(pattern, args, 'call');
  if (retiredBy === expectation) reasons.unshift('it has retired: it has had all its calls');
  else if (retiredBy) reasons.unshift(`it has retired: a call went to the later ${retiredBy.label}`);
  else if (blockers > 0) reasons.push(waitingFor(expectation));
  return reasons;
}

function lacksOnlyAnAwait(expectation: ExpectationState, args: unknown[]): boolean {
  const { blockers, retiredBy, pattern } = expectation;
  return blockers > 0 && !retiredBy && openPrerequisites(expectation).length === 0 && pattern.matches(args);
}

/** What goes wrong next in the caller may follow from this. */
function realNotCalled({ isSpy }: ExpectationTarget): string[] {
  return isSpy ? ['The spy did not pass the call on to the real function.'] : [];
}

/** Says so when the caller is not the running test's own work. */
function origin(): string[] {
  const scope = currentScope();
  return scope?.kind === 'test' && scope.ended
    ? [`The call came from work that an earlier test started: ${scope.name}`]
    : [];
}

export function unexpectedCall(target: FunctionState, { args }: Call): string {
  const { length } = target.expectations;
  const shown = nearestMisses(target, args, MOST_TRIED);
  const describe = (expectation: ExpectationState): string =>
    `${expectation.label} (${countsInLine(expectation)})\n${indent(whyRefused(expectation, args).join('\n'))}`;
  return [
    `Unexpected call: ${printCallBriefly(target.name, args)}`,
    length === 1 ? 'Its one expectation refused it:' : `Its ${length} expectations refused it, the nearest first:`,
    indent(listOf(shown, MOST_TRIED, describe, length)),
    ...(shown[0] && lacksOnlyAnAwait(shown[0], args) ? ['Does the caller go on without awaiting that call?'] : []),
    ...callInFull(target.name, args),
    ...realNotCalled(target),
    ...origin(),
  ].join('\n');
}

export function excessCall(expectation: ExpectationState, call: Call): string {
  const { target, window } = expectation;
  const { args } = call;
  const older = target.candidates.findLast(
    (other) => other.number < expectation.number && !other.isSaturated && other.pattern.matches(args),
  );
  const hint =
    older && expectation.count > 1 ? [`With .retiresOnSaturation() it would leave this call to ${older.label}.`] : [];
  return [
    `Excess call: ${printCallBriefly(target.name, args)}`,
    `It matches ${expectation.label}, which wants no more calls.`,
    counts(expectation),
    ...(window ? [drawTimeline(expectation, [], { call, text: 'one too many' })] : []),
    ...hint,
    ...callInFull(target.name, args),
    ...realNotCalled(target),
    ...origin(),
  ].join('\n');
}

export function uninterestingCall({ name }: FunctionState, { args }: Call): string {
  return [
    `Uninteresting call: ${printCall(name, args)}`,
    `The mock is strict, and ${name} has no expectation. If the call is right, add an expectCall for it.`,
    ...origin(),
  ].join('\n');
}

export function lateCall(kind: 'Unexpected' | 'Uninteresting', { name }: FunctionState, { args }: Call): string {
  return [
    `${kind} call: ${printCall(name, args)}`,
    'It came after its test had ended.',
    'Await the work that makes the call, stop it in tear-down, or give its expectation time with .within(ms).',
  ].join('\n');
}

export function actionsRanOut({ label, onceActions }: ExpectationState): string {
  const given = timesText(onceActions.length);
  return `Actions ran out: ${label} has .willOnce() ${given} and no .willRepeatedly(), so further calls take the default action.`;
}

export function callTrace({ name, expectations }: FunctionState, { args, takenBy }: Call): string {
  const fate = expectations.length === 0 ? 'has no expectation' : 'matches no expectation';
  return `Call: ${printCall(name, args)} ${takenBy ? `matches ${takenBy.label}` : fate}`;
}

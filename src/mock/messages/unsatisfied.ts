import { indent } from '../../print/print-text.ts';
import type { ArgumentPattern } from '../state/argument-pattern.ts';
import type { Call, ExpectationState } from '../state/expectation-state.ts';
import { mismatches } from './arguments.ts';
import { counts, expectationInFull, listOf, printCallBriefly, waitingFor } from './text.ts';
import { drawTimeline } from './timeline.ts';

const MOST_SHOWN = 3;
const MOST_EXAMINED = 200;

function whyNotTaken(expectation: ExpectationState, call: Call): string {
  if (call.index < expectation.callsBefore) return 'it came before the expectation was declared';
  if (call.takenBy && call.takenBy.number > expectation.number) return `it went to the newer ${call.takenBy.label}`;
  if (!expectation.prerequisites) return 'it did not match at the time';
  const mustSettle = [...expectation.prerequisites.keys()].some((each) => each.settleDependents?.includes(expectation));
  return `it came before the prerequisites ${mustSettle ? 'had settled' : 'were satisfied'}`;
}

/** The other calls of the function, the nearest miss first. */
export function nearestCalls(expectation: ExpectationState): string[] {
  const { target, scope, pattern } = expectation;
  // On a shared mock, the calls of earlier tests are beside the point.
  const first = target.home === scope ? 0 : expectation.callsBefore;
  const others = target.calls
    .from(first, MOST_EXAMINED)
    .filter(({ takenBy }) => takenBy !== expectation)
    .map((call) => ({ call, distance: pattern.distanceFrom(call.args) }))
    .sort((a, b) => a.distance - b.distance);
  if (others.length === 0) return [];
  const list = listOf(others, MOST_SHOWN, ({ call, distance }) => {
    const reasons =
      distance > 0 ? mismatches(pattern, call.args, 'expectation').join('\n') : whyNotTaken(expectation, call);
    return `${printCallBriefly(target.name, call.args)}\n${indent(reasons)}`;
  });
  return [`The nearest ${others.length === 1 ? 'call' : 'calls'} that it did not take:`, indent(list)];
}

/** `at` is the instant of verification. */
export function unsatisfiedExpectation(expectation: ExpectationState, at: number): string {
  const lines = [`Unsatisfied expectation: ${expectation.signature}`, counts(expectation)];
  if (expectation.blockers > 0) lines.push(`It cannot take a call while ${waitingFor(expectation)}`);
  else if (expectation.window) lines.push(drawTimeline(expectation, [{ at, text: 'verified' }]));
  if (expectation.blockers > 0 && expectation.window)
    lines.push(
      'Its time starts only then. If the prerequisite needs longer, give it .within(ms) or await satisfied().',
    );
  return [...lines, ...nearestCalls(expectation), ...expectationInFull(expectation)].join('\n');
}

/** For an `onCall` that never got its `willByDefault`. */
export function defaultWithoutAction(name: string, pattern: ArgumentPattern): string {
  return [
    `The onCall for ${name}(${pattern.describe({ briefly: true })}) has no action, so it does nothing.`,
    'End it with .willByDefault(action). To require the call, use expectCall.',
  ].join('\n');
}

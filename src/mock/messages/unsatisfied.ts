import { indent } from '../../print/print-text.ts';
import type { Call, ExpectationState } from '../state/expectation-state.ts';
import { counts, listOf, printCall, waitingFor } from './text.ts';
import { drawTimeline } from './timeline.ts';

const MOST_SHOWN = 3;
const MOST_EXAMINED = 200;

function whyNotTaken(expectation: ExpectationState, call: Call): string {
  if (call.index < expectation.callsBefore) return 'it came before the expectation was declared';
  if (call.takenBy && call.takenBy.number > expectation.number) return `it went to the newer ${call.takenBy.label}`;
  return expectation.prerequisites ? 'it came before the prerequisites were satisfied' : 'it did not match at the time';
}

/** The other calls of the function, those with the fewest wrong arguments first. */
export function nearestCalls(expectation: ExpectationState): string[] {
  const { target, scope, pattern } = expectation;
  // On a shared mock, the calls of earlier tests are beside the point.
  const first = target.home === scope ? 0 : expectation.callsBefore;
  const others = target.calls
    .from(first, MOST_EXAMINED)
    .filter(({ takenBy }) => takenBy !== expectation)
    .map((call) => ({ call, mismatches: pattern.mismatches(call.args) }))
    .sort((a, b) => a.mismatches.length - b.mismatches.length);
  if (others.length === 0) return [];
  const list = listOf(others, MOST_SHOWN, ({ call, mismatches }) => {
    const reasons = mismatches.length > 0 ? mismatches.join('\n') : whyNotTaken(expectation, call);
    return `${printCall(target.name, call.args)}\n${indent(reasons)}`;
  });
  return [`The nearest ${others.length === 1 ? 'call' : 'calls'} that it did not take:`, indent(list)];
}

/** `at` is the instant of verification. */
export function unsatisfiedExpectation(expectation: ExpectationState, at: number): string {
  const lines = [`Unsatisfied expectation: ${expectation.signature}`, counts(expectation)];
  if (expectation.blockers > 0) lines.push(`It cannot take a call while ${waitingFor(expectation)}`);
  else if (expectation.window) lines.push(drawTimeline(expectation, { at, text: 'verified' }));
  if (expectation.blockers > 0 && expectation.window)
    lines.push(
      'Its time starts only then. If the prerequisite needs longer, give it .within(ms) or await satisfied().',
    );
  return [...lines, ...nearestCalls(expectation)].join('\n');
}

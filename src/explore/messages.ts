import type { Failure } from '../events.ts';
import { count } from '../print/print-text.ts';
import type { Doubt } from './inquiry.ts';

const OTHER_CAUSES = 'Look for random numbers, the time of day or real I/O.';

/** The failures of a run, the first of them led by the time line. */
export function withTimeLine(where: string, timeLine: readonly string[], failures: readonly Failure[]): Failure[] {
  const [first, ...rest] = failures;
  if (!first || timeLine.length === 0) return [...failures];
  const message = [`The test fails ${where}:`, ...timeLine.map((line) => `  ${line}`), '', first.message].join('\n');
  return [{ ...first, message }, ...rest];
}

export function describeRace(orders: number, isLast: boolean): string {
  if (orders === 1) return 'when its answers come one at a time, in the order of the calls';
  return `in order ${orders}${isLast ? ` of ${orders}` : ''}, and passes in the order of the calls`;
}

export function tokenMisfit(token: string, choices: number): string {
  return [
    `--order ${token} no longer fits this test: it asks for an answer that is not there to choose.`,
    `This run had ${count(choices, 'choice')}. The test or its code has changed; search again with --explore.`,
  ].join('\n');
}

export const ARGUMENTS_VARY = `The arguments of this test's calls differ between runs. ${OTHER_CAUSES}\nIts orders were explored all the same.`;

export const CLEARED =
  'This test failed after earlier tests had run in several orders. It passes on a fresh load, where they run once.';

const DOUBTS: Record<Doubt, string> = {
  callsDiffer: `The calls of this test differ between runs of one order, so its orders were not explored.\n${OTHER_CAUSES}`,
  unsteady: `The outcome of this test differs between runs of one order, so a failure was not reported.\n${OTHER_CAUSES}`,
  needsOthers:
    'This test fails when it runs again alone, so its orders were not explored.\nIt may need the tests before it, or leave something behind outside its file.',
  hasty:
    'This test counts on an answer that comes at once, so its orders were not explored.\nAwait the work that it checks, and not a number of ticks.',
};

export function describeDoubt(doubt: Doubt, failure: Failure | undefined): string {
  const seen = failure && doubt !== 'callsDiffer' ? `\nThe failure was: ${failure.message.split('\n', 1)[0]}` : '';
  return DOUBTS[doubt] + seen;
}

import type { ExpectationState, ExpectationTarget } from '../state/expectation-state.ts';

/** Measuring more than this many misses would make a test with many failures slow. */
const MOST_MEASURED = 2000;
/** Of a long sequence, only the expectations on either side of where it stands say anything. */
const MOST_OF_A_KIND = 2;

interface Miss {
  readonly expectation: ExpectationState;
  readonly distance: number;
}

/** Among equal misses, one that still wants a call is more likely the one that was meant. */
const isSpent = ({ expectation }: Miss): number =>
  Number(expectation.retiredBy !== undefined || expectation.isSaturated);

function nearestFirst(expectations: readonly ExpectationState[], args: unknown[]): Miss[] {
  return expectations
    .slice(-MOST_MEASURED)
    .map((expectation) => ({ expectation, distance: expectation.pattern.distanceFrom(args) }))
    .sort((a, b) => a.distance - b.distance || isSpent(a) - isSpent(b) || b.expectation.number - a.expectation.number);
}

/** The expectations that refused a call, the nearest miss first. Of more than `most`, only those that tell something. */
export function nearestMisses(target: ExpectationTarget, args: unknown[], most: number): ExpectationState[] {
  const { expectations, candidates } = target;
  if (expectations.length <= most) return nearestFirst(expectations, args).map(({ expectation }) => expectation);
  const matching = expectations.filter(({ pattern }) => pattern.matches(args));
  const blocked = matching.filter(({ retiredBy }) => !retiredBy).slice(0, MOST_OF_A_KIND);
  const retired = matching.filter(({ retiredBy }) => retiredBy).slice(-MOST_OF_A_KIND);
  const nearest = matching.length === 0 ? nearestFirst(expectations, args).slice(0, 1) : [];
  const ranked = [...nearest, ...nearestFirst(candidates, args)].map(({ expectation }) => expectation);
  return [...new Set([...blocked, ...retired, ...ranked])].slice(0, most);
}

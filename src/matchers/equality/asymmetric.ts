import { opaqueLabel } from '../../print/opaque.ts';

/** Vitest's and Jest's `expect.any(…)` and the like. */
export interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): boolean;
}

/** Lets a comparison tell whether it has met a matcher. */
export interface MatcherCounter {
  matchersMet: number;
}

/** True for a matcher of tmock's, Vitest's or Jest's. A mock has every method, so it is ruled out first. */
export function actsAsMatcher(value: unknown): value is AsymmetricMatcher {
  return (
    typeof value === 'object' &&
    value !== null &&
    opaqueLabel(value) === undefined &&
    typeof (value as Partial<AsymmetricMatcher>).asymmetricMatch === 'function'
  );
}

/** Puts a value to a matcher that stands inside an expected value. */
export function applyMatcher(matcher: AsymmetricMatcher, value: unknown, counter?: MatcherCounter): boolean {
  if (counter) counter.matchersMet++;
  return Boolean(matcher.asymmetricMatch(value));
}

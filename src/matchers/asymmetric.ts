import { opaqueLabel } from '../print/opaque.ts';
import { printValue } from '../print/print-value.ts';
import { BaseMatcher, verb } from './base.ts';
import type { AsymmetricMatcher } from './types.ts';

/** True for a matcher of tmock's, Vitest's or Jest's. A mock has every method, so it is ruled out first. */
export function actsAsMatcher(value: unknown): value is AsymmetricMatcher {
  return (
    typeof value === 'object' &&
    value !== null &&
    opaqueLabel(value) === undefined &&
    typeof (value as Partial<AsymmetricMatcher>).asymmetricMatch === 'function'
  );
}

let asked = 0;

/** Puts a value to a matcher that stands inside an expected value. */
export function ask(matcher: AsymmetricMatcher, value: unknown): boolean {
  asked++;
  return Boolean(matcher.asymmetricMatch(value));
}

/** Grows with each `ask`, so a comparison can tell whether it has met a matcher. */
export function matchersAsked(): number {
  return asked;
}

export function adoptMatcher(matcher: AsymmetricMatcher): BaseMatcher {
  if (BaseMatcher.is(matcher)) return matcher;
  return new BaseMatcher(
    verb('matches', 'does not match', () => printValue(matcher)),
    (value) => Boolean(matcher.asymmetricMatch(value)),
  );
}

import { printValue } from '../print/print-value.ts';
import { adoptMatcher, BaseMatcher, is } from './base.ts';
import { explainDifferences } from './differences.ts';
import { actsAsMatcher } from './equality/asymmetric.ts';
import { equals } from './equality/equals.ts';
import { copyExpected } from './factories.ts';
import type { Matcher } from './types.ts';

export type { Expected, ExpectedFields, Matcher } from './types.ts';

/** Matches anything. */
export const _: Matcher<unknown> = new BaseMatcher(
  (negated) => (negated ? 'never matches' : 'is anything'),
  () => true,
);

/** Whether the value is one of tmock's matchers. */
export function isMatcher(value: unknown): value is Matcher {
  return BaseMatcher.is(value);
}

/** Structural equality with `expected`, which it does not copy. */
export class EqualTo extends BaseMatcher {
  readonly #expected: unknown;

  constructor(expected: unknown) {
    super(
      is(() => `equal to ${printValue(expected)}`),
      (value, why) => {
        const equal = equals(value, expected);
        if (!equal) why?.(explainDifferences(value, expected));
        return equal;
      },
    );
    this.#expected = expected;
  }

  get expected(): unknown {
    return this.#expected;
  }
}

/** A matcher as it is, and any other value as `eq(value)`. */
export function toMatcher(expected: unknown): BaseMatcher {
  return actsAsMatcher(expected) ? adoptMatcher(expected) : new EqualTo(copyExpected(expected));
}

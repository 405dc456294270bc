import { listSome } from '../print/print-text.ts';
import { BaseMatcher, type Describe, reasonText } from './base.ts';
import { withCachedItems } from './items.ts';
import { toMatcher } from './matcher.ts';
import type { Matcher, Operand } from './types.ts';

export function negate(matcher: BaseMatcher): BaseMatcher {
  return new BaseMatcher(
    (negated) => matcher.describe(!negated),
    (value, why) => !matcher.test(value, why),
  );
}

/** A value that does not match. */
export function not<T>(unwanted: Operand<T>): Matcher<T> {
  return negate(toMatcher(unwanted));
}

/** By De Morgan's laws, negating the whole swaps "and" with "or". */
function describeJoined(matchers: BaseMatcher[], all: boolean): Describe {
  return (negated) => {
    const needsAll = all !== negated;
    if (matchers.length === 0) return needsAll ? 'is anything' : 'never matches';
    if (matchers.length === 1) return (matchers[0] as BaseMatcher).describe(negated);
    return listSome(matchers, (matcher) => `(${matcher.describe(negated)})`).join(needsAll ? ' and ' : ' or ');
  };
}

/** One matcher that answers `!all` decides the whole, and is the reason. Otherwise they all are. */
export function joined(matchers: BaseMatcher[], all: boolean): BaseMatcher {
  return new BaseMatcher(describeJoined(matchers, all), (value, why) =>
    withCachedItems(() => {
      const decisive = matchers.find((matcher) => matcher.test(value) !== all);
      if (why && decisive) {
        const { clause, verdict } = decisive.judge(value);
        why(clause || `which ${decisive.describe(all)}`, verdict);
      } else if (why) {
        const reasons = new Set(matchers.map((matcher) => reasonText(matcher.judge(value))).filter(Boolean));
        why(listSome([...reasons], String).join(', and '));
      }
      return decisive ? !all : all;
    }),
  );
}

/** A value that matches every one. */
export function allOf<T>(...expected: Operand<T>[]): Matcher<T> {
  return joined(expected.map(toMatcher), true);
}

/** A value that matches at least one. */
export function anyOf<T>(...expected: Operand<T>[]): Matcher<T> {
  return joined(expected.map(toMatcher), false);
}

/** The first matcher if the condition holds, and else the second. */
export function conditional<T>(condition: boolean, whenTrue: Operand<T>, whenFalse: Operand<T>): Matcher<T> {
  const [ifTrue, ifFalse] = [toMatcher(whenTrue), toMatcher(whenFalse)];
  return condition ? ifTrue : ifFalse;
}

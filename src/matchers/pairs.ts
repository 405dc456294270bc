import { count } from '../print/print-text.ts';
import { requireArgument } from './arguments.ts';
import { BaseMatcher, is, verb, wrongKind } from './base.ts';
import { toMatcher } from './matcher.ts';
import { testPart } from './parts.ts';
import type { Matcher, Operand } from './types.ts';

/** Matches a list of two: a pair from `pointwise`, a Map's entry, or a call's arguments. */
export type PairMatcher = Matcher<readonly unknown[]>;

type Item<List, Index> = List extends readonly unknown[] ? List[Index & keyof List] : unknown;
type Picked<List, Indices> = { -readonly [Place in keyof Indices]: Item<List, Indices[Place]> };

function isPair(value: unknown): value is [unknown, unknown] {
  return Array.isArray(value) && value.length === 2;
}

export function pairRelation(relation: string, holds: (first: unknown, second: unknown) => boolean): BaseMatcher {
  return new BaseMatcher(
    is(() => `a pair whose first item is ${relation} the second`),
    (value, why) => (isPair(value) ? holds(value[0], value[1]) : wrongKind('a pair', why)),
  );
}

/** A pair, such as a Map's entry, whose first item matches. */
export function key<T>(expected: Operand<Item<T, 0>>): Matcher<T> {
  const matcher = toMatcher(expected);
  return new BaseMatcher(
    verb('has a', 'has no', () => `key that ${matcher.describe()}`),
    (value, why) => (isPair(value) ? testPart(matcher, value[0], 'whose key', why) : wrongKind('a pair', why)),
  );
}

/** A pair whose two items match. */
export function pair<T>(first: Operand<Item<T, 0>>, second: Operand<Item<T, 1>>): Matcher<T> {
  const [keyMatcher, valueMatcher] = [toMatcher(first), toMatcher(second)];
  return new BaseMatcher(
    is(() => `a pair whose key ${keyMatcher.describe()} and whose value ${valueMatcher.describe()}`),
    (value, why) =>
      isPair(value)
        ? testPart(keyMatcher, value[0], 'whose key', why) && testPart(valueMatcher, value[1], 'whose value', why)
        : wrongKind('a pair', why),
  );
}

/** Picks items from a list, such as a call's arguments, and matches them as a new list. */
export function args<T, const Indices extends readonly number[]>(
  indices: Indices,
  expected: Operand<Picked<T, Indices>>,
): Matcher<T> {
  const valid = Array.isArray(indices) && indices.every((index) => Number.isInteger(index) && index >= 0);
  requireArgument(valid, 'args', 'an array of indices', indices);
  const places = [...indices];
  const matcher = toMatcher(expected);
  const selection = `selection of items ${places.join(', ')}`;
  return new BaseMatcher(
    verb('has a', 'has no', () => `${selection} that ${matcher.describe()}`),
    (value, why) => {
      if (!Array.isArray(value)) return wrongKind('an array', why);
      if (places.some((index) => index >= value.length)) {
        why?.(`which has only ${count(value.length, 'item')}`);
        return false;
      }
      const picked = places.map((index) => value[index]);
      return testPart(matcher, picked, `whose ${selection}`, why);
    },
  );
}

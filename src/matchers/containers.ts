import { count, listSome } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import { requireArgument, requireCallback } from './arguments.ts';
import { type BaseMatcher, is, verb } from './base.ts';
import { actsAsMatcher } from './equality/asymmetric.ts';
import { Undecidable } from './equality/undecidable.ts';
import { type Items, itemsMatcher } from './items.ts';
import { toMatcher } from './matcher.ts';
import { explainElement, listElements, testPart } from './parts.ts';
import type { Expected, Matcher, Operand } from './types.ts';

export interface ContainsMatcher<T> extends Matcher<T> {
  /** Asks for a number of matching elements, in place of "at least one". */
  times(amount: Expected<number>): Matcher<T>;
}

function indicesWhere(items: Items, test: (item: unknown) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < items.length; index++) if (test(items[index])) indices.push(index);
  return indices;
}

/** Without this, `not(contains('secret'))` would hold for every string. */
function refuseSubstring(iterable: unknown, expected: unknown): void {
  if (typeof iterable === 'string' && typeof expected === 'string' && [...expected].length !== 1)
    throw new Undecidable('the elements of a string are its characters; use hasSubstr() to look for text');
}

function containsTimes(expected: unknown, matcher: BaseMatcher, amount: Expected<number>): BaseMatcher {
  const valid = actsAsMatcher(amount) || (Number.isInteger(amount) && (amount as number) >= 0);
  requireArgument(valid, 'times', 'a count or a matcher', amount);
  const amountMatcher = toMatcher(amount);
  const howMany = (): string =>
    typeof amount === 'number'
      ? `exactly ${count(amount, 'element')}`
      : `a number (that ${amountMatcher.describe()}) of elements`;
  return itemsMatcher(
    verb('contains', 'does not contain', () => `${howMany()} of which each ${matcher.describe()}`),
    (items, why, iterable) => {
      refuseSubstring(iterable, expected);
      const found = indicesWhere(items, (item) => matcher.test(item));
      const places = why && found.length > 0 ? ` (at ${listSome(found, String).join(', ')})` : '';
      why?.(`which has ${count(found.length, 'such element')}${places}`);
      return amountMatcher.test(found.length);
    },
  );
}

/** At least one matching element or, with `.times(n)`, that many. */
export function contains<Element>(expected: Operand<Element>): ContainsMatcher<Iterable<Element>> {
  const matcher = toMatcher(expected);
  const some = itemsMatcher(
    verb('contains an', 'contains no', () => `element that ${matcher.describe()}`),
    (items, why, iterable) => {
      refuseSubstring(iterable, expected);
      const index = items.findIndex((item) => matcher.test(item));
      if (index >= 0) why?.(`where ${explainElement(matcher, items[index], index)}`);
      else if (why && items !== iterable && !(iterable instanceof Set || iterable instanceof Map))
        why(`whose elements are ${printValue(items)}`);
      return index >= 0;
    },
  );
  return Object.assign(some, { times: (amount: Expected<number>) => containsTimes(expected, matcher, amount) });
}

/** Every element matches. */
export function each<Element>(expected: Operand<Element>): Matcher<Iterable<Element>> {
  const matcher = toMatcher(expected);
  return itemsMatcher(
    (negated) => `has ${negated ? 'an element that' : 'only elements of which each'} ${matcher.describe(negated)}`,
    (items, why) => {
      if (!why) return items.findIndex((item) => !matcher.test(item)) < 0;
      const failing = indicesWhere(items, (item) => !matcher.test(item));
      why(listElements(failing, (index) => explainElement(matcher, items[index], index)));
      return failing.length === 0;
    },
  );
}

function sizeOf(items: Items, iterable: unknown): number {
  return typeof iterable === 'string' ? iterable.length : items.length;
}

/** A container or a string with nothing in it. */
export function isEmpty(): Matcher<Iterable<unknown>> {
  return itemsMatcher(
    is(() => 'empty'),
    (items, why, iterable) => {
      if (items.length > 0) why?.(`whose size is ${sizeOf(items, iterable)}`);
      return items.length === 0;
    },
  );
}

/** The number of items, or a string's `length`. */
export function sizeIs(expected: Expected<number>): Matcher<Iterable<unknown>> {
  const matcher = toMatcher(expected);
  return itemsMatcher(
    (negated) => `has a size that ${matcher.describe(negated)}`,
    (items, why, iterable) => testPart(matcher, sizeOf(items, iterable), 'whose size', why),
  );
}

function sortedMatcher(compare: (one: never, other: never) => number | boolean, expected: unknown): BaseMatcher {
  const matcher = toMatcher(expected);
  const order = (one: never, other: never): number => {
    const answer = compare(one, other);
    return typeof answer === 'number' ? answer : answer ? -1 : Number(compare(other, one));
  };
  return itemsMatcher(
    (negated) => `when sorted ${matcher.describe(negated)}`,
    (items, why) => testPart(matcher, (items as never[]).toSorted(order), 'which when sorted', why),
  );
}

/** Sorts a copy by `<`, so numbers sort as numbers, and matches that array. */
export function whenSorted<Element>(expected: Operand<Element[]>): Matcher<Iterable<Element>> {
  return sortedMatcher((one, other) => one < other, expected);
}

/** `compare` is a comparator as for `sort`, or a predicate that says whether its first argument comes first. */
export function whenSortedBy<Element>(
  compare: (one: Element, other: Element) => number | boolean,
  expected: Operand<Element[]>,
): Matcher<Iterable<Element>> {
  requireCallback('whenSortedBy', compare);
  return sortedMatcher(compare, expected);
}

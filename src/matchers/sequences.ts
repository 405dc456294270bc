import { types } from 'node:util';
import { count, listSome } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import { requireArgument } from './arguments.ts';
import { BaseMatcher, reasonText, verb, type Why } from './base.ts';
import { explainDifferences } from './differences.ts';
import { actsAsMatcher } from './equality/asymmetric.ts';
import { equals } from './equality/equals.ts';
import { copyExpected } from './factories.ts';
import { type Items, itemsMatcher, requireItems } from './items.ts';
import { toMatcher } from './matcher.ts';
import { explainElement, listElements } from './parts.ts';
import type { Matcher, Operand } from './types.ts';

function matchInOrder(matchers: BaseMatcher[], items: Items, why: Why | undefined): boolean {
  const sameSize = items.length === matchers.length;
  const fails = (index: number): boolean => !(matchers[index] as BaseMatcher).test(items[index]);
  if (!why) return sameSize && !matchers.some((_, index) => fails(index));
  const failing = [...matchers.keys()].filter((index) => index < items.length && fails(index));
  const explain = (index: number): string => explainElement(matchers[index] as BaseMatcher, items[index], index);
  // With an element too many or too few, all that follow it are out of step, so only the first is worth naming.
  const clauses = sameSize
    ? [listElements(failing, explain)]
    : [`which has ${count(items.length, 'element')}`, listElements(failing.slice(0, 1), explain)];
  why(clauses.filter(Boolean).join(', '));
  return sameSize && failing.length === 0;
}

export function describeEach(matchers: BaseMatcher[]): string {
  return `[${listSome(matchers, (matcher) => matcher.describe()).join(', ')}]`;
}

/** Exactly these elements, in this order. */
export function elementsAre<Element>(...expected: Operand<Element>[]): Matcher<Iterable<Element>> {
  const matchers = expected.map(toMatcher);
  return itemsMatcher(
    verb('has', 'does not have', () => `${count(matchers.length, 'element')}, in order: ${describeEach(matchers)}`),
    (items, why) => matchInOrder(matchers, items, why),
  );
}

/** For each of `others`, a matcher that puts a value in a pair with it and asks `relation`. */
export function pairedWith(caller: string, relation: BaseMatcher, others: unknown[], given: unknown): BaseMatcher[] {
  requireArgument(actsAsMatcher(given), caller, 'a matcher of pairs, such as lt()', given);
  return others.map(
    (other) =>
      new BaseMatcher(
        (negated) => `with ${printValue(other)} ${relation.describe(negated)}`,
        (value, why) => {
          const reason = why && reasonText(relation.judge([value, other]));
          if (reason) why(`which with ${printValue(other)} makes a pair ${reason}`);
          return relation.test([value, other]);
        },
      ),
  );
}

export function describePointwise(relation: BaseMatcher, others: unknown[], order: string): string {
  return `${count(others.length, 'element')} of which each, with its counterpart in ${printValue(others)}${order}, ${relation.describe()}`;
}

/** Each element, in a pair with the item at its place in `items`, matches `relation`. */
export function pointwise<Element, Other>(
  relation: Matcher<NoInfer<[Element, Other]>>,
  items: Iterable<Other>,
): Matcher<Iterable<Element>> {
  const [matcher, others] = [toMatcher(relation), copyExpected(requireItems('pointwise', items))];
  const matchers = pairedWith('pointwise', matcher, others, relation);
  return itemsMatcher(
    verb('has', 'does not have', () => describePointwise(matcher, others, '')),
    (elements, why) => matchInOrder(matchers, elements, why),
  );
}

/** Listing what is missing and what is extra takes quadratic time, so longer lists get only their differences. */
const LONGEST_INVENTORY = 1000;

function explainInventory(items: Items, wanted: Items): string {
  if (Math.max(items.length, wanted.length) > LONGEST_INVENTORY) return '';
  const extra = [...items];
  const missing = wanted.filter((item) => {
    const index = extra.findIndex((candidate) => equals(candidate, item));
    if (index >= 0) extra.splice(index, 1);
    return index < 0;
  });
  const findings = [
    extra.length > 0 && `has the unexpected elements ${printValue(extra)}`,
    missing.length > 0 && `lacks ${printValue(missing)}`,
  ].filter(Boolean);
  return `which ${findings.join(' and ') || 'has the same elements in another order'}`;
}

/** The same elements as `expected`, whatever holds them. Order counts, except between two Sets or two Maps. */
export function containerEq<Element>(expected: Iterable<Operand<Element>>): Matcher<Iterable<Element>> {
  const wanted = copyExpected(requireItems('containerEq', expected));
  const isKeyed = types.isSet(expected) ? types.isSet : types.isMap(expected) ? types.isMap : undefined;
  return itemsMatcher(
    verb('has', 'does not have', () => `the same elements as ${printValue(wanted)}`),
    (items, why, iterable) => {
      const [got, want] = isKeyed?.(iterable)
        ? inAnyOrder(items, wanted, isKeyed === types.isMap)
        : [[...items], wanted];
      const equal = equals(got, want);
      if (!equal) why?.(explainInventory(items, wanted) || explainDifferences(got, want));
      return equal;
    },
  );
}

function inAnyOrder(items: Items, wanted: Items, areEntries: boolean): unknown[] {
  return [items, wanted].map((list) => (areEntries ? new Map(list as [unknown, unknown][]) : new Set(list)));
}

import { count, indented, listSome } from '../print/print-text.ts';
import { printValue } from '../print/print-value.ts';
import { type BaseMatcher, type Describe, verb } from './base.ts';
import { maximumMatching, UNMATCHED, unmatchedRight } from './equality/bipartite.ts';
import { copyExpected } from './factories.ts';
import { type Items, itemsMatcher, requireItems } from './items.ts';
import { EqualTo, toMatcher } from './matcher.ts';
import { explainElement } from './parts.ts';
import { describeEach, describePointwise, pairedWith } from './sequences.ts';
import type { Matcher, Operand } from './types.ts';

/** Which side must be used up. */
interface Needs {
  matchers: boolean;
  elements: boolean;
}

function explainLeftovers(matchers: BaseMatcher[], items: Items, idle: number[], loose: number[]): string[] {
  const [onlyMatcher, onlyElement] = [idle[0] as number, loose[0] as number];
  const nearMiss = idle.length === 1 && loose.length === 1 ? matchers[onlyMatcher] : undefined;
  return [
    ...listSome(idle, (index) => `no element is left for matcher ${index}: ${matchers[index]?.describe()}`, 5),
    ...listSome(loose, (index) => `no matcher is left for element ${index}: ${printValue(items[index])}`, 5),
    ...(nearMiss?.judge(items[onlyElement]).clause
      ? [`against matcher ${onlyMatcher}, ${explainElement(nearMiss, items[onlyElement], onlyElement)}`]
      : []),
  ];
}

/** Among fewer, trying every pair costs less than printing each. */
const MANY = 200;

/** Equal values nearly always print alike, which finds a plain value's partner without a search. */
function guessByPrint(matchers: BaseMatcher[], items: Items): (left: number) => number | undefined {
  let places: Map<string, number[]> | undefined;
  return (left) => {
    const matcher = matchers[left];
    if (!(matcher instanceof EqualTo)) return undefined;
    if (!places) {
      places = new Map();
      for (let index = 0; index < items.length; index++) {
        const text = printValue(items[index]);
        if (!places.get(text)?.push(index)) places.set(text, [index]);
      }
    }
    return places.get(printValue(matcher.expected))?.pop();
  };
}

/** Gives each matcher an element of its own. */
function unordered(describe: Describe, matchers: BaseMatcher[], needs: Needs): BaseMatcher {
  return itemsMatcher(describe, (items, why) => {
    const sizeFits =
      (!needs.matchers || items.length >= matchers.length) && (!needs.elements || items.length <= matchers.length);
    if (!sizeFits && !why) return false;
    const partners = maximumMatching(
      matchers.length,
      items.length,
      (left, right) => (matchers[left] as BaseMatcher).test(items[right]),
      Math.min(matchers.length, items.length) >= MANY ? guessByPrint(matchers, items) : undefined,
    );
    const idle = needs.matchers ? [...matchers.keys()].filter((index) => partners[index] === UNMATCHED) : [];
    const loose = needs.elements ? unmatchedRight(partners, items.length) : [];
    if (idle.length + loose.length === 0) return true;
    const size = sizeFits ? '' : `which has ${count(items.length, 'element')}, `;
    why?.(`${size}where${indented(explainLeftovers(matchers, items, idle, loose))}`);
    return false;
  });
}

/** Exactly these elements, in any order. */
export function unorderedElementsAre<Element>(...expected: Operand<Element>[]): Matcher<Iterable<Element>> {
  const matchers = expected.map(toMatcher);
  const what = (): string => `${count(matchers.length, 'element')}, in any order: ${describeEach(matchers)}`;
  return unordered(verb('has', 'does not have', what), matchers, { matchers: true, elements: true });
}

/** Each element matches a different one of `expected`. */
export function isSubsetOf<Element>(expected: Iterable<Operand<Element>>): Matcher<Iterable<Element>> {
  const matchers = requireItems('isSubsetOf', expected).map(toMatcher);
  const describe = verb('is a subset of', 'is not a subset of', () => describeEach(matchers));
  return unordered(describe, matchers, { matchers: false, elements: true });
}

/** Each of `expected` matches a different element. */
export function isSupersetOf<Element>(expected: Iterable<Operand<Element>>): Matcher<Iterable<Element>> {
  const matchers = requireItems('isSupersetOf', expected).map(toMatcher);
  const describe = verb('is a superset of', 'is not a superset of', () => describeEach(matchers));
  return unordered(describe, matchers, { matchers: true, elements: false });
}

/** As `pointwise`, in any order. */
export function unorderedPointwise<Element, Other>(
  relation: Matcher<NoInfer<[Element, Other]>>,
  items: Iterable<Other>,
): Matcher<Iterable<Element>> {
  const [matcher, others] = [toMatcher(relation), copyExpected(requireItems('unorderedPointwise', items))];
  const describe = verb('has', 'does not have', () => describePointwise(matcher, others, ' in any order'));
  return unordered(describe, pairedWith('unorderedPointwise', matcher, others, relation), {
    matchers: true,
    elements: true,
  });
}

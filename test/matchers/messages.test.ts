import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as tmock from 'tmock';
import { captureFailures, describe, expectThat, not, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';

const m: any = tmock;
const isEven = m.defineMatcher('is even', (value, explain) => {
  explain(`which leaves ${value % 2}`);
  return value % 2 === 0;
});
const shared = { id: 1 };
const cart = [{ price: 3 }, { price: 5 }, { price: 0 }];

/** A title that starts with the matcher's name, the matcher, a value that fails, and one that passes. */
const CASES: [string, unknown, unknown, unknown][] = [
  ['instanceOf', m.instanceOf(Map), new Set(), new Map()],
  ['typeOf', m.typeOf('string'), 3, 'a'],
  ['eq', m.eq(3), 4, 3],
  ['eq of a pair', m.eq(), [1, 2], [[1], [1]]],
  ['ne', m.ne(3), 3, 4],
  ['ne of a pair', m.ne(), [1, 1], [1, 2]],
  ['lt', m.lt(1), null, 0],
  ['lt of a pair', m.lt(), [1, 2, 3], [1, 2]],
  ['le', m.le('b'), 'c', 'b'],
  ['gt', m.gt(2n), 2, 3],
  ['ge', m.ge(new Date(1000)), new Date(0), new Date(1000)],
  ['ref', m.ref(shared), { id: 1 }, shared],
  ['isTrue', m.isTrue(), 0, true],
  ['isFalse', m.isFalse(), 'no', false],
  ['isNull', m.isNull(), undefined, null],
  ['notNull', m.notNull(), undefined, 0],
  ['isUndefined', m.isUndefined(), null, undefined],
  ['optional', m.optional(m.gt(1)), undefined, 2],
  ['doubleEq', m.doubleEq(0.3), 0.31, 0.1 + 0.2],
  ['floatEq', m.floatEq(1), 1.5, 1 + 1e-7],
  ['doubleNear', m.doubleNear(1, 0.25), 1.5, 1.25],
  ['doubleNear of a pair', m.doubleNear(0.25), [1, 2], [1, 1.25]],
  ['nanSensitiveDoubleEq', m.nanSensitiveDoubleEq(NaN), 1, NaN],
  ['nanSensitiveFloatEq', m.nanSensitiveFloatEq(NaN), '1', NaN],
  ['nanSensitiveDoubleNear', m.nanSensitiveDoubleNear(1, 0.5), NaN, 1],
  ['isNan', m.isNan(), 'text', NaN],
  ['hasSubstr', m.hasSubstr('ell'), 3, 'hello'],
  ['startsWith', m.startsWith('he'), ' hello', 'hello'],
  ['endsWith', m.endsWith('lo'), 'hello\n', 'hello'],
  ['containsRegex', m.containsRegex(/\d+/g), 'none', 'a1'],
  ['matchesRegex', m.matchesRegex('a|ab'), 'abc', 'ab'],
  ['strCaseEq', m.strCaseEq('Hello'), 'help', 'hELLO'],
  ['strCaseNe', m.strCaseNe('Hello'), 'hELLO', 'help'],
  ['contains', m.contains(m.gt(2)), [1, 2], [1, 3]],
  ['contains with times', m.contains(1).times(2), [1, 2], [1, 2, 1]],
  ['each', m.each(m.field('price', m.gt(0))), cart, []],
  ['each with several failures', m.each(isEven), [1, 2, 3], [2]],
  ['elementsAre', m.elementsAre(1, m.gt(2)), [1, 2], new Set([1, 3])],
  ['elementsAre with another size', m.elementsAre(1, 2), [0, 1, 2], [1, 2]],
  ['unorderedElementsAre', m.unorderedElementsAre(m.gt(1), 2, 7), [2, 3, 0], [7, 2, 3]],
  [
    'unorderedElementsAre with a near miss',
    m.unorderedElementsAre({ id: 1 }, { id: 2 }),
    [{ id: 3 }, { id: 1 }],
    [{ id: 2 }, { id: 1 }],
  ],
  ['isSubsetOf', m.isSubsetOf([1, 2]), [1, 1], [2]],
  ['isSupersetOf', m.isSupersetOf([1, m._]), [1], [0, 1, 2]],
  ['isEmpty', m.isEmpty(), new Map([[1, 2]]), ''],
  ['sizeIs', m.sizeIs(m.gt(2)), [1], 'abc'],
  ['containerEq', m.containerEq([1, 2, 3]), [1, 4, 3], [1, 2, 3]],
  ['containerEq in another order', m.containerEq([1, 2]), [2, 1], new Uint8Array([1, 2])],
  ['whenSorted', m.whenSorted([2, 10]), [10, 3], [10, 2]],
  ['whenSortedBy', m.whenSortedBy((a, b) => b - a, m.elementsAre(2, 1)), [1, 3], [1, 2]],
  ['pointwise', m.pointwise(m.lt(), [2, 3]), [1, 3], [1, 2]],
  ['unorderedPointwise', m.unorderedPointwise(m.eq(), [1, 2]), [2, 2], [2, 1]],
  ['key', m.key('a'), ['b', 1], ['a', 1]],
  ['pair', m.pair('a', m.gt(1)), ['a', 1], ['a', 2]],
  ['field', m.field('id', 1), { name: 'x' }, { id: 1 }],
  ['field around a container', m.field('lines', m.each(m.field('price', m.gt(0)))), { lines: cart }, { lines: [] }],
  ['fields', m.fields({ id: 1, name: m.startsWith('A') }), { id: 2, name: 'Bo' }, { id: 1, name: 'Al', age: 3 }],
  ['property', m.property('getTime', 5), new Date(0), new Date(5)],
  ['resultOf', m.resultOf(Math.abs, m.lt(2)), -3, -1],
  ['isError', m.isError(TypeError, /bad/), new TypeError('good'), new TypeError('too bad')],
  ['args', m.args([2, 0], m.lt()), [1, 'x', 2], [2, 'x', 1]],
  ['allOf', m.allOf(m.gt(1), m.lt(5)), 7, 3],
  ['anyOf', m.anyOf(1, isEven), 3, 1],
  ['not', m.not(m.contains(2)), [1, 2], [1]],
  ['conditional', m.conditional(false, 1, m.gt(1)), 1, 2],
  ['truly', m.truly(Number.isInteger), 1.5, 1],
  ['truly with a description', m.truly((value) => value > 0, 'counts up'), 0, 1],
  ['defineMatcher', isEven, 3, 4],
];

const NOT_MATCHERS = /^(add|assertion|explainMatch|isMatcher|matches$|printValue|_$)/;

function failureOf(value, matcher) {
  const failures = captureFailures(() => expectThat(value, matcher));
  return failures.map(({ message }) => message).join('\n');
}

describe('MatcherMessages', () => {
  test('EachMatcherAndItsNegationFailAsPinned', () => {
    const sections = CASES.map(([title, matcher, failing, passing]) => {
      assert.equal(failureOf(passing, matcher), '', title);
      assert.equal(failureOf(failing, not(matcher)), '', title);
      return `## ${title}\n${failureOf(failing, matcher)}\n\n${failureOf(passing, not(matcher))}\n`;
    });
    assertGolden('matchers.txt', `${sections.join('\n')}\n## _\n${failureOf(1, not(m._))}\n`);
  });

  test('NoMatcherIsLeftOut', () => {
    const index = readFileSync(new URL('../../src/matchers/index.ts', import.meta.url), 'utf8');
    const exported = [...index.matchAll(/export \{([^}]*)\}/g)].flatMap(([, names]) =>
      names.split(',').map((name) => name.trim()),
    );
    const pinned = new Set(CASES.map(([title]) => title.split(' ')[0]));
    assert.ok(exported.length > 50);
    assert.deepEqual(
      exported.filter((name) => name in tmock && !NOT_MATCHERS.test(name) && !pinned.has(name)),
      [],
    );
  });

  test('AValueOfTheWrongKindThrowsNothing', () => {
    const builtIn = CASES.filter(([title]) => !/^(each with|anyOf|truly|defineMatcher|resultOf)/.test(title));
    for (const [title, matcher] of builtIn)
      for (const value of [null, undefined, 1, 'text', {}, Object.create(null), () => {}, [[]]])
        assert.doesNotMatch(
          tmock.explainMatch(matcher, value),
          /could not be checked: caught/,
          `${title} on ${tmock.printValue(value)}`,
        );
  });
});

import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import * as tmock from 'tmock';
import {
  anyOf,
  describe,
  eq,
  explainMatch,
  isSubsetOf,
  isSupersetOf,
  matches,
  not,
  test,
  unorderedElementsAre,
} from 'tmock';

const m: any = tmock;
const seeded = { seed: 3, numRuns: 400 };

/** Few distinct leaves and keys, so that two values are often equal or nearly so. */
const { value: smallValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: 'small' },
    fc.constantFrom(0, -0, 1, NaN, 'a', undefined, null, 1n),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.sparseArray(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b', '__proto__'), tie('value'), { maxKeys: 2 }),
    fc.array(tie('value'), { maxLength: 2 }).map((members) => new Set(members)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((entries) => new Map(entries)),
    fc.nat(1).map((time) => new Date(time)),
    fc.uint8Array({ maxLength: 1, max: 1 }),
  ),
}));

const anyValue = fc.anything({
  maxDepth: 3,
  withBigInt: true,
  withBoxedValues: true,
  withMap: true,
  withNullPrototype: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
});

/** Whether each of `rows` can have a column of its own. */
function assignable(rows: boolean[][], taken: number[] = []) {
  const [row, ...rest] = rows;
  return (
    !row || row.some((joined, column) => joined && !taken.includes(column) && assignable(rest, [...taken, column]))
  );
}

describe('MatcherProperties', () => {
  test('EqualityAgreesWithNodeOnAllPairs', () => {
    const values = fc.sample(fc.clone(smallValue, 2), { seed: 3, numRuns: 250 });
    let equalPairs = 0;
    for (const [expected] of values) {
      const isEqual = matches(eq(expected));
      for (const [, actual] of values) {
        if (isEqual(actual) !== isDeepStrictEqual(actual, expected))
          assert.fail(`${tmock.printValue(actual)} against ${tmock.printValue(expected)}`);
        if (isEqual(actual)) equalPairs++;
      }
    }
    assert.ok(equalPairs > values.length);
  });

  test('AnyValueEqualsItsTwinAndAgreesWithNodeOnAnother', () => {
    const agrees = ([one, twin], other) =>
      matches(eq(one))(twin) && matches(eq(one))(other) === isDeepStrictEqual(other, one);
    fc.assert(fc.property(fc.clone(anyValue, 2), anyValue, agrees), seeded);
  });

  test('UnorderedMatchingAgreesWithBruteForce', () => {
    const accepted = fc.array(fc.array(fc.nat(4), { maxLength: 4 }), { maxLength: 6 });
    const agrees = (lists: number[][], items: number[]) => {
      const matchers = lists.map((list) => anyOf(...list));
      const everyMatcher = assignable(lists.map((list) => items.map((item) => list.includes(item))));
      const everyItem = assignable(items.map((item) => lists.map((list) => list.includes(item))));
      assert.equal(matches(isSupersetOf(matchers))(items), everyMatcher);
      assert.equal(matches(isSubsetOf(matchers))(items), everyItem);
      assert.equal(matches(unorderedElementsAre(...matchers))(items), everyMatcher && everyItem);
      if (new Set(items).size === items.length)
        assert.equal(matches(new Set(matchers))(new Set(items)), everyMatcher && everyItem);
    };
    fc.assert(fc.property(accepted, fc.array(fc.nat(4), { maxLength: 6 }), agrees), { ...seeded, numRuns: 2000 });
  });

  test('NotIsTheOppositeAndDescribesItself', () => {
    const { matcher } = fc.letrec((tie) => ({
      matcher: fc.oneof(
        { maxDepth: 3 },
        fc
          .tuple(fc.constantFrom('eq', 'ne', 'lt', 'ge', 'doubleEq', 'sizeIs'), fc.nat(2))
          .map(([name, n]) => m[name](n)),
        fc.constantFrom(m._, m.isEmpty(), m.notNull(), m.isTrue(), m.hasSubstr('a'), m.lt()),
        fc
          .tuple(fc.constantFrom('not', 'each', 'contains', 'optional', 'key'), tie('matcher'))
          .map(([name, inner]) => m[name](inner)),
        fc
          .tuple(
            fc.constantFrom('allOf', 'anyOf', 'elementsAre', 'unorderedElementsAre'),
            fc.array(tie('matcher'), { maxLength: 3 }),
          )
          .map(([name, inner]) => m[name](...inner)),
      ),
    }));
    const opposite = (inner, value) => {
      assert.equal(matches(not(inner))(value), !matches(inner)(value));
      assert.equal(not(inner).describe(), inner.describe(true));
      assert.notEqual(not(inner).describe(), inner.describe());
      assert.doesNotMatch(explainMatch(inner, value), /^$|could not be checked/);
    };
    fc.assert(fc.property(matcher, smallValue, opposite), { ...seeded, numRuns: 1500 });
  });
});

import assert from 'node:assert/strict';
import * as tmock from 'tmock';
import {
  allOf,
  captureFailures,
  containerEq,
  contains,
  containsRegex,
  defineMatcher,
  describe,
  doubleNear,
  each,
  elementsAre,
  eq,
  expectEq,
  expectThat,
  explainMatch,
  field,
  ge,
  gt,
  lt,
  matches,
  matchesRegex,
  not,
  sizeIs,
  test,
  truly,
  unorderedElementsAre,
  whenSorted,
  whenSortedBy,
} from 'tmock';

function messages(value, matcher) {
  return captureFailures(() => expectThat(value, matcher))
    .map(({ message }) => message)
    .join('\n');
}

function* upTo(last) {
  for (let n = 1; n <= last; n++) yield n;
}

describe('MatcherEdges', () => {
  test('OrderingConvertsNothing', () => {
    for (const value of [null, undefined, '0', false, [], NaN, new Date(0)])
      assert.equal(matches<any>(lt(1))(value), false);
    assert.match(messages(1, not(lt(undefined as any))), /undefined is not a number/);
  });

  test('AnUndefinedOperandIsNotAPairMatcher', () => {
    assert.deepEqual([undefined, [1, 1]].map(matches(eq(undefined))), [true, false]);
  });

  test('AStatefulRegExpMatchesTheSameWayTwice', () => {
    for (const matcher of [containsRegex(/b/g), containsRegex(/b/y), matchesRegex(/ab/g)])
      assert.deepEqual(['ab', 'ab', 'ab'].map(matches(matcher)), [true, true, true]);
  });

  test('MatchesRegexWantsAllTheText', () => {
    assert.deepEqual(['a', 'a\nb', 'b\na', 'a\n'].map(matches(matchesRegex(/^a$/m))), [true, false, false, false]);
    assert.deepEqual(['😀', '😀😀'].map(matches(matchesRegex(/./u))), [true, false]);
  });

  test('AOneShotIterableIsReadOnce', () => {
    const wrapped = (source) => ({
      *[Symbol.iterator]() {
        yield* source;
      },
    });
    for (const make of [() => upTo(3), () => wrapped(upTo(3))]) {
      assert.equal(matches(allOf(sizeIs(3), contains(2), elementsAre(1, 2, 3)))(make()), true);
      assert.match(messages(make(), each(lt(3))), /element 2 is 3/);
    }
  });

  test('AnEndlessIterableIsRefusedAlsoUnderNot', () => {
    assert.match(messages(upTo(Infinity), not(contains(0))), /more than 2,000,000 items/);
  });

  test('WhatThrowsFailsAlsoUnderNot', () => {
    const trap = {
      get id() {
        throw new RangeError('no id');
      },
    };
    for (const matcher of [field('id', 1), not(field('id', 1)), { id: 1 }, not({ id: 1 })])
      assert.match(messages(trap, matcher), /could not be checked: caught \[RangeError: no id\]/);
  });

  test('AnAsyncPredicateNeverPasses', () => {
    const matcher = truly(async () => false);
    assert.match(messages(1, matcher), /await it first/);
    assert.match(messages(1, not(matcher)), /await it first/);
  });

  test('ContainsDoesNotPassForASubstringSearch', () => {
    assert.match(messages('top secret', not(contains('secret'))), /use hasSubstr/);
    assert.equal(messages('top', contains('o')), '');
  });

  test('SortingLeavesTheValueAlone', () => {
    const values = [10, 9, 1];
    assert.ok(matches(whenSorted([1, 9, 10]))(values));
    assert.ok(matches(whenSortedBy<number>((one, other) => one < other, [1, 9, 10]))(values));
    assert.deepEqual(values, [10, 9, 1]);
  });

  test('ContainerEqIgnoresOrderBetweenSetsAndMaps', () => {
    assert.deepEqual([new Set([2, 1]), [2, 1]].map(matches(containerEq(new Set([1, 2])))), [true, false]);
    assert.ok(matches(containerEq(new Map(Object.entries({ a: 1, b: 2 }))))(new Map(Object.entries({ b: 2, a: 1 }))));
  });

  test('APassBuildsNoText', () => {
    const refuse = () => assert.fail('text was built');
    const matcher = defineMatcher(refuse, (_value, explain) => {
      explain(refuse);
      return true;
    });
    assert.equal(expectThat({ list: [1] }, { list: allOf(each(matcher), contains(matcher)) }, refuse), true);
  });

  test('ExplainMatchAlwaysSaysSomething', () => {
    assert.equal(explainMatch(gt(1), 0), 'which is not > 1');
    assert.equal(explainMatch(sizeIs(1), [0]), 'whose size is 1, which is equal to 1');
  });

  test('BadOperandsAreRefusedByName', () => {
    const m: any = tmock;
    const calls = {
      hasSubstr: [1],
      containsRegex: [],
      instanceOf: [undefined],
      typeOf: ['array'],
      isSubsetOf: [1],
      fields: [null],
      args: [[-1], 1],
      truly: [true],
      doubleEq: ['1'],
      pointwise: [1, []],
      defineMatcher: ['is odd'],
    };
    for (const [name, operands] of Object.entries(calls))
      assert.throws(() => m[name](...operands), { name: 'TypeError', message: new RegExp(`^${name}\\(\\) wants`) });
    assert.throws(() => doubleNear(1, -1), /maxError of 0 or more, not -1/);
    assert.throws(() => contains(1).times(-1), /times\(\) wants a count/);
  });

  test('OneDifferenceInAMillionGivesAShortMessage', () => {
    const expected = Array.from({ length: 1e6 }, (_, index) => index);
    const [{ message }] = captureFailures(() => expectEq(expected.with(765_432, -1), expected));
    assert.match(message, /\[765432\] is -1, expected 765432/);
    assert.ok(message.length < 800, message);
  });

  test('UnorderedMatchingAsksNoPairMoreThanTwice', () => {
    const size = 2000;
    const items = Array.from({ length: size }, (_, index) => (index * 7919) % size);
    let asked = 0;
    const counted = (least) => truly((item: number) => ++asked && item >= least);
    assert.ok(matches(unorderedElementsAre(...items.map((_, least) => counted(least))))(items));
    assert.ok(asked <= 2 * size * size);
    assert.match(
      messages(items, unorderedElementsAre(...items.map((_, least) => ge(least + 1)))),
      /no matcher is left for element 0: 0/,
    );
  });
});

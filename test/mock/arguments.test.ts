import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  anyNumber,
  calls,
  captureFailures,
  describe,
  expectCall,
  fields,
  matches,
  mockFn,
  returnsRoundRobin,
  test,
} from 'tmock';
import { headlines } from './support.ts';

function scramble(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  for (const part of Object.values(value)) scramble(part);
  Object.assign(value, { changed: true });
}

describe('Arguments', () => {
  const data = fc.jsonValue({ maxDepth: 3 });

  test('PlainDataMatchesExactlyWhenItIsEqual', () => {
    const small = fc.anything({
      key: fc.constantFrom('a', 'b'),
      values: [fc.constantFrom(0, -0, undefined)],
      maxKeys: 2,
      maxDepth: 2,
      withSparseArray: true,
      withNullPrototype: true,
    });
    const property = fc.property(small, small, (expected, actual) => {
      const fn = mockFn();
      expectCall(fn).with([expected]).times(anyNumber());
      assert.equal(headlines(() => fn([actual])).length === 0, matches<unknown>([expected])([actual]));
    });
    fc.assert(property, { seed: 15, numRuns: 500 });
  });

  test('WhatPlainDataHidesStillCounts', () => {
    const fn = mockFn();
    expectCall(fn).with({ a: [1], b: 2 });
    const others = [
      { a: [1], b: 2, [Symbol()]: 1 },
      { a: Object.assign([1], { c: 1 }), b: 2 },
      { a: [1] },
      { a: { 0: 1 }, b: 2 },
    ];
    assert.equal(headlines(() => others.map((other) => fn(other))).length, 4);
    fn({ b: 2, a: [1] });
  });

  test('AreKeptAsTheyWere', () => {
    const property = fc.property(data, fc.boolean(), (value, isExpected) => {
      const fn = mockFn('fn', { strictness: 'nice' });
      const [arg, before] = [structuredClone({ value }), structuredClone({ value })];
      if (isExpected) expectCall(fn).with(arg).willOnce(scramble);
      fn(arg);
      scramble(arg);
      scramble(calls(fn)[0][0]);
      assert.deepEqual(calls(fn), [[before]]);
    });
    fc.assert(property, { seed: 15, numRuns: 200 });
  });

  test('TheNearestOfManyMissesComesFirst', () => {
    for (const wrap of [(value) => value, fields]) {
      const fn = mockFn();
      for (let id = 0; id < 40; id++)
        expectCall(fn)
          .with(wrap({ id, name: `n${id}`, paid: true }))
          .times(anyNumber());
      const [{ message }] = captureFailures(() => fn({ id: 3, name: 'n3', paid: false }));
      assert.deepEqual(message.split('\n').slice(3, 5), [
        '    argument 0 does not match',
        '      .paid is false, expected true',
      ]);
    }
  });

  test('ARoundRobinStartsAgain', () => {
    const next = returnsRoundRobin(new Set([1, 2]));
    assert.deepEqual([next(), next(), next(), next()], [1, 2, 1, 2]);
  });
});

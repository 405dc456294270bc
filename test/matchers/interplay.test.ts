import assert from 'node:assert/strict';
import { Any, Anything, ArrayContaining, equals, ObjectContaining, StringContaining } from '@vitest/expect';
import { captureFailures, describe, each, expectThat, gt, test } from 'tmock';

describe('AsymmetricMatchers', () => {
  test('OursWorkInsideTheirEquality', () => {
    assert.equal(equals({ n: [2] }, { n: each(gt(1)) }), true);
    assert.equal(equals({ n: [1] }, { n: each(gt(1)) }), false);
  });

  test('TheirsWorkAnywhereInOurs', () => {
    const expected = { id: new Any(Number), tags: each(new StringContaining('a')), rest: new Anything() };
    expectThat({ id: 1, tags: ['cat'], rest: 0 }, expected);
    expectThat([1, 2], new ArrayContaining([gt(1)]));
    const [{ message }] = captureFailures(() => expectThat<unknown>({ id: '1', tags: ['dog'], rest: 0 }, expected));
    assert.match(message, /\.id is '1', which does not match Any<Number>/);
    assert.match(message, /element 0 is 'dog', which does not match StringContaining 'a'/);
  });

  test('OneOfTheirsMayBeTheWholeExpectedValue', () => {
    const [{ message }] = captureFailures(() => expectThat({ a: 1, b: 2 }, new ObjectContaining({ a: gt(1) })));
    assert.match(message, /Expected: matches ObjectContaining \{ a: <is > 1> \}/);
  });
});

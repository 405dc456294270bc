import assert from 'node:assert/strict';
import * as tmock from 'tmock';
import {
  addFailure,
  assertEq,
  assertionFailure,
  assertionSuccess,
  assertNoThrow,
  assertRejects,
  assertThrows,
  captureFailures,
  describe,
  expectEq,
  expectFalse,
  expectLt,
  expectNear,
  expectNoThrow,
  expectPred,
  expectRejects,
  expectThrows,
  expectTrue,
  fail,
  hasFailure,
  hasFatalFailure,
  isError,
  scopedTrace,
  test,
} from 'tmock';
import { assertGolden } from '../support/golden.ts';

const api: any = tmock;
const boom = () => {
  throw new RangeError('out of range');
};
const calm = () => 7;
const divides = (divisor, n) => n % divisor === 0;
const later = () => new Promise((resolve) => setImmediate(resolve));

/** The arguments of a call that passes, and of one that fails. */
const TWINS = {
  That: [
    [1, tmock.gt(0)],
    [0, tmock.gt(0)],
  ],
  Eq: [
    [[1], [1]],
    [[1], [2]],
  ],
  Ne: [
    [[1], [2]],
    [[1], [1]],
  ],
  Lt: [
    [1, 2],
    [2, 2],
  ],
  Le: [
    [2, 2],
    [3, 2],
  ],
  Gt: [
    [3, 2],
    [2, 2],
  ],
  Ge: [
    [2, 2],
    [null, 0],
  ],
  Near: [
    [1, 1.5, 0.5],
    [1, 1.6, 0.5],
  ],
  True: [[assertionSuccess()], [assertionFailure('no')]],
  False: [[assertionFailure('no')], [assertionSuccess()]],
  Pred: [
    [divides, 2, 4],
    [divides, 2, 5],
  ],
  Throws: [
    [boom, RangeError],
    [boom, TypeError],
  ],
  NoThrow: [[calm], [boom]],
  Rejects: [
    [async () => boom(), /range/],
    [async () => boom(), 'other'],
  ],
};

describe('Assertions', () => {
  for (const [name, [passing, failing]] of Object.entries(TWINS))
    test(`${name}GoesOnAndItsTwinStops`, async () => {
      const message = name === 'Pred' ? [] : [() => 'the note'];
      const seen: unknown[] = [];
      const failures = await captureFailures(async () => {
        seen.push(await api[`expect${name}`](...passing), await api[`expect${name}`](...failing, ...message));
        await api[`assert${name}`](...passing);
        await api[`assert${name}`](...failing, ...message);
        seen.push('went on');
      });
      assert.deepEqual(seen, [true, false]);
      assert.deepEqual(
        failures.map(({ fatal }) => fatal),
        [false, true],
      );
      for (const failure of failures) assert.equal(failure.message.includes('\nthe note'), name !== 'Pred');
    });

  test('FailAsPinned', async () => {
    const cart = { total: () => 4, count: 5 };
    const failures = await captureFailures(async () => {
      expectEq(cart.total(), 3, 'after one refund');
      expectEq(cart.count, 3, boom);
      expectLt(cart.count, 5);
      expectNear(cart.total(), 5, 0.5);
      expectTrue(cart.count > 5);
      expectTrue(assertionFailure('5 is odd'));
      expectTrue(Promise.resolve(true));
      expectFalse(cart);
      expectPred(divides, 2, cart.count);
      expectPred((n) => assertionFailure(`${n} is odd`), cart.count);
      expectPred(boom);
      expectThrows(() => cart.total());
      expectThrows(async () => boom());
      expectThrows(boom, TypeError);
      expectThrows(boom, 'too big');
      expectThrows(boom, isError(RangeError, 'range'));
      expectThrows(boom, new RangeError('other'));
      expectNoThrow(boom);
      await expectNoThrow(async () => boom());
      await expectRejects(Promise.resolve(1));
      await expectRejects(Promise.reject(404), /found/);
      await expectRejects(boom);
      scopedTrace('outer', () => scopedTrace(2, () => addFailure('added')));
      fail('stopped');
    });
    const text = failures.map(({ message }) => `${message}\n`).join('\n');
    assertGolden('assertions.txt', text.replace(/(Thrown at ).*(assertions\.test\.ts):\d+/g, '$1$2'));
  });

  test('ReturnWhatTheyCaught', async () => {
    assert.equal(assertThrows(boom, RangeError).message, 'out of range');
    assert.equal(await assertRejects(Promise.reject('text'), 'ex'), 'text');
    assert.equal(assertNoThrow(calm), 7);
  });

  test('ThrowingUndefinedIsThrowing', () => {
    const throwNothing = () => {
      throw undefined;
    };
    assert.equal(expectThrows(throwNothing), true);
    assert.equal(captureFailures(() => expectNoThrow(throwNothing)).length, 1);
  });

  test('AFatalFailureIsNotTheErrorThatWasWanted', async () => {
    const inner = () => assertEq(1, 2);
    for (const work of [
      () => expectThrows(inner),
      () => expectNoThrow(inner),
      () => expectRejects(async () => inner()),
    ])
      assert.deepEqual(
        (await captureFailures(async () => work())).map(({ fatal }) => fatal),
        [true],
      );
  });

  test('WrongUseIsRefused', () => {
    assert.throws(() => expectThrows(7 as any), /expectThrows\(\) wants a function, not 7/);
    assert.throws(() => expectThrows(boom, (() => true) as any), /wrapped in truly\(\)/);
    assert.throws(() => expectRejects(7 as any), /wants a promise or a function/);
    assert.throws(() => expectNear(1, 1, undefined as any), /expectNear\(\) wants a maxError/);
  });
});

describe('CaptureFailures', () => {
  test('NestsAndKeepsTheTestClean', () => {
    const seen: boolean[] = [];
    const outer = captureFailures(() => {
      assert.equal(captureFailures(() => fail('inner')).length, 1);
      seen.push(hasFailure());
      addFailure('outer');
      seen.push(hasFailure(), hasFatalFailure());
    });
    assert.deepEqual(
      outer.map(({ message }) => message),
      ['outer'],
    );
    assert.deepEqual([...seen, hasFailure()], [false, true, false, false]);
  });

  test('LetsOtherErrorsThrough', async () => {
    assert.throws(() => captureFailures(boom), RangeError);
    await assert.rejects(
      captureFailures(async () => boom()),
      RangeError,
    );
  });

  test('WaitsForAnAssertionThatWasNotAwaited', async () => {
    const failures = await captureFailures(async () => void assertRejects(later()));
    assert.match(failures[0].location!.file, /assertions\.test\.ts$/);
  });

  test('HandsOnWhatComesAfterItHasReturned', async () => {
    const outer = await captureFailures(async () => {
      assert.deepEqual(
        captureFailures(() => void setImmediate(() => addFailure('late'))),
        [],
      );
      await later();
    });
    assert.equal(outer[0].message, 'late');
  });

  test('KeepsConcurrentTracesApart', async () => {
    const failLater = (name) => scopedTrace(name, () => later().then(() => addFailure('failed')));
    const failures = await captureFailures(() => Promise.all([failLater('a'), failLater('b')]));
    assert.deepEqual(
      failures.map(({ message }) => message),
      ['failed\nTrace: a', 'failed\nTrace: b'],
    );
  });
});

import assert from 'node:assert/strict';
import { anyNumber, atLeast, describe, expectCall, fakeClock, mockFn, test, verifyAndClearExpectations } from 'tmock';
import { headlines } from '../mock/support.ts';

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

describe('TimeWindow', () => {
  for (const [delay, wanted] of [
    [1399, ['Unexpected call: output() came 1 ms too early for .notBefore(1400)']],
    [1400, []],
    [1500, []],
    [1600, []],
    [1601, ['Unsatisfied expectation: output(…) did not come in time for .within(1600)']],
  ] as const)
    test(`OutputAfter${delay}`, async () => {
      const clock = fakeClock({ now: 0 });
      const [input, output] = [mockFn('input'), mockFn('output')];
      const rose = expectCall(output).after(expectCall(input)).notBefore(1400).within(1600);
      setTimeout(() => {
        input();
        setTimeout(output, delay);
      }, 70);
      const found = await headlines(async () => {
        assert.equal(await rose.satisfied(), wanted.length === 0);
        assert.equal(clock.now, 70 + Math.min(delay, 1600));
        await clock.runUntilIdle();
        assert.equal(verifyAndClearExpectations(output), wanted.length === 0);
      });
      assert.deepEqual(found, wanted);
    });

  async function race(windows, times) {
    fakeClock();
    const fns = [mockFn('a'), mockFn('b')];
    const expectations = fns.map((fn, index) => expectCall(fn).within(windows[index]));
    const results: boolean[] = [];
    const found = await headlines(async () => {
      for (const [index, fn] of fns.entries()) setTimeout(fn, times[index]);
      for (const each of expectations) results.push(await each.satisfied());
    });
    return { results, found };
  }

  test('WaitingForOneLendsNoTimeToAnother', async () => {
    const { results, found } = await race([50, 5], [10, 10]);
    assert.deepEqual(results, [true, false]);
    assert.equal(found.length, 1);
    assert.match(found[0], /^Unsatisfied expectation: b/);
  });

  test('WaitingForOneTakesNoTimeFromAnother', async () => {
    assert.deepEqual(await race([50, 20], [30, 10]), { results: [true, true], found: [] });
  });

  async function job(ticks, finish) {
    const clock = fakeClock();
    const [start, tick, end] = [mockFn('start'), mockFn('tick'), mockFn('end')];
    const started = expectCall(start).within(50);
    expectCall(tick).after(started).times(atLeast(2)).every({ min: 2, max: 10 });
    expectCall(end).after(started).within(2000);
    setTimeout(start, 40);
    for (const at of ticks) setTimeout(tick, at);
    setTimeout(end, finish);
    return headlines(() => clock.runUntilIdle());
  }

  test('StartsTicksAndFinishes', async () => assert.deepEqual(await job([50, 60, 62], 2040), []));
  test('CountsTheFirstGapFromZero', async () =>
    assert.deepEqual(await job([51, 60], 100), [
      'Unsatisfied expectation: tick() came 1 ms too late for .every({ max: 10 })',
    ]));
  test('BoundsGapsOnceSatisfiedToo', async () =>
    assert.deepEqual(await job([50, 60, 71, 72], 100), [
      'Unexpected call: tick() came 1 ms too late for .every({ max: 10 })',
      'Unexpected call: tick() came 1 ms too early for .every({ min: 2 })',
    ]));
  test('CountsTheFinishFromTheStart', async () =>
    assert.deepEqual(await job([50, 60], 2041), [
      'Unsatisfied expectation: end() came 1 ms too late for .within(2000)',
    ]));

  test('StartsAtTheLastPrerequisiteDirectOrIndirect', async () => {
    const clock = fakeClock({ now: 0 });
    const [a, b, optional, last] = [mockFn(), mockFn(), mockFn(), mockFn()];
    const between = expectCall(optional).times(anyNumber()).after(expectCall(b));
    const expectation = expectCall(last).after(expectCall(a), between).within(5);
    setTimeout(a, 10);
    setTimeout(b, 30);
    assert.equal((await headlines(() => expectation.satisfied())).length, 1);
    assert.equal(clock.now, 35);
  });

  test('GivesUpWhenAPrerequisiteMissesItsDeadline', async () => {
    fakeClock();
    const [first, second] = [mockFn('first'), mockFn('second')];
    const expectation = expectCall(second).after(expectCall(first).within(10));
    const found = await headlines(async () => assert.equal(await expectation.satisfied(), false));
    assert.deepEqual(found, ['Unsatisfied expectation: first(…) did not come in time for .within(10)']);
    assert.equal(headlines(() => verifyAndClearExpectations(second)).length, 1);
  });

  test('BoundsOnlyTheCallsThatAreNeeded', async () => {
    const clock = fakeClock();
    const ping = mockFn();
    expectCall(ping).times(atLeast(1)).within(10);
    ping();
    await clock.advance(100);
    ping();
    assert.ok(verifyAndClearExpectations(ping));
  });

  test('IgnoresAChangeOfDate', async () => {
    const clock = fakeClock({ now: 0 });
    const ping = mockFn();
    const pinged = expectCall(ping).notBefore(10).within(10);
    setTimeout(ping, 10);
    clock.setNow('2030-01-01');
    assert.ok(await pinged.satisfied());
  });
});

// A busy machine only makes calls later, so each case here is one that more delay cannot change.
describe('TimeWindowOnTheRealClock', () => {
  test('ResolvesAtTheCall', async () => {
    const ping = mockFn();
    const pinged = expectCall(ping).notBefore(5).within(3_600_000);
    setImmediate(() => {
      block(10);
      ping();
    });
    assert.ok(await pinged.satisfied());
  });

  test('ResolvesAtTheDeadline', async () => {
    const started = performance.now();
    const pinged = expectCall(mockFn()).within(20);
    assert.equal((await headlines(async () => assert.equal(await pinged.satisfied(), false))).length, 1);
    assert.ok(performance.now() - started >= 20);
  });

  test('FailsACallThatABlockedLoopMadeLate', async () => {
    const ping = mockFn('ping');
    const waiting = expectCall(ping).within(5).satisfied();
    block(15);
    assert.match(
      headlines(() => ping()).join(),
      /^Unsatisfied expectation: ping\(\) came .* too late for \.within\(5\)$/,
    );
    assert.equal(await waiting, false);
  });

  test('FailsAnEarlyCall', () => {
    const ping = mockFn();
    expectCall(ping).notBefore(3_600_000);
    assert.match(headlines(() => ping()).join(), /too early/);
  });

  test('StopsWaitingWhenCleared', async () => {
    const ping = mockFn();
    const waiting = expectCall(ping).satisfied();
    headlines(() => verifyAndClearExpectations(ping));
    assert.equal(await waiting, false);
  });
});

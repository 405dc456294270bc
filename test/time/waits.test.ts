import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  addFailure,
  barrier,
  captureFailures,
  consistently,
  describe,
  eventually,
  fakeClock,
  ge,
  latch,
  lt,
  test,
} from 'tmock';
import { headlines } from '../mock/support.ts';

describe('Barrier', () => {
  test('CountsEarlierEventsAndUsesThemUp', async () => {
    const events = barrier();
    events.open('a');
    events.open('a');
    assert.deepEqual(
      [await events.wait('a'), await events.wait(['a'], 0), await events.wait('a', 1)],
      [true, true, false],
    );
  });

  test('NeedsAllItsEventsAndUsesNoneOnATimeOut', async () => {
    const clock = fakeClock({ now: 0 });
    const events = barrier();
    setTimeout(events.open, 10, 'a');
    setTimeout(events.open, 30, 'b');
    assert.deepEqual([await events.wait(['a', 'b'], 20), clock.now], [false, 20]);
    assert.deepEqual([await events.wait(['a', 'b'], 10), clock.now], [true, 30]);
  });

  test('GivesEachEventToOneWaiter', async () => {
    fakeClock();
    const events = barrier();
    setTimeout(events.open, 10, 'a');
    assert.deepEqual(await Promise.all([events.wait('a', 50), events.wait('a', 50)]), [true, false]);
  });

  test('JudgesAnEventByWhenItCame', async () => {
    const events = barrier();
    const waiting = events.wait('a', 2);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    events.open('a');
    assert.deepEqual([await waiting, await events.wait('a', 0)], [false, true]);
  });
});

describe('Latch', () => {
  test('NamesItsTimeOutInOneFailureUnlessItOpensLater', async () => {
    fakeClock();
    const [first, second] = [latch(), latch()];
    await Promise.all([first.wait(5), first.wait(6), second.wait(7)]);
    second.countDown();
    await second.wait();
    const [next, later] = captureFailures(() => [addFailure('next'), addFailure('later')]);
    assert.match(next.message, /^next\nlatch\.wait\(\) at \S+ timed out after 6 ms, still waiting for 1 of 1 [^\n]*$/);
    assert.equal(later.message, 'later');
  });

  test('OpensForGoodAtZero', async () => {
    const clock = fakeClock({ now: 0 });
    const both = latch(2);
    for (const at of [10, 20, 30]) setTimeout(both.countDown, at);
    assert.deepEqual([await both.wait(15), both.count], [false, 1]);
    assert.deepEqual([await both.wait(), clock.now], [true, 20]);
    await clock.runUntilIdle();
    assert.deepEqual([await both.wait(0), both.count, await latch(0).wait()], [true, 0, true]);
  });

  test('WaitsForRealWorkUnderAFakeClock', async () => {
    const done = latch();
    setTimeout(() => setTimeout(done.countDown, 3_600_000), 5);
    fakeClock();
    assert.ok(await done.wait());
  });

  test('FollowsAClockThatIsFakedMeanwhile', async () => {
    const waiting = latch().wait(3_600_000);
    fakeClock();
    assert.equal(await waiting, false);
  });
});

describe('Polling', () => {
  test('EventuallyStopsAtTheFirstMatch', async () => {
    const clock = fakeClock({ now: 0 });
    assert.ok(await eventually(() => Date.now(), ge(250), { interval: 100 }));
    assert.equal(clock.now, 300);
  });

  test('EventuallyReadsOnceMoreAtTheTimeOut', async () => {
    fakeClock({ now: 0 });
    assert.ok(await eventually(() => Date.now(), 250, { timeout: 250, interval: 100 }));
  });

  test('EventuallyTakesAThrowForNotYet', async () => {
    let reads = 0;
    const read = async () => (++reads < 3 ? assert.fail('not up') : sleep(1, 'up'));
    assert.ok(await eventually(read, 'up', { timeout: 3_600_000, interval: 1 }));
  });

  test('ConsistentlyReadsForTheWholeTime', async () => {
    const clock = fakeClock({ now: 0 });
    assert.ok(await consistently(() => sleep(1).then(Date.now), lt(600), { timeout: 500 }));
    assert.ok(clock.now >= 500);
  });

  test('BothFailWithFalse', async () => {
    const found = await headlines(async () => {
      assert.equal(await eventually(() => 1, 2, { timeout: 5 }), false);
      assert.equal(await consistently(() => 1, 2), false);
    });
    assert.deepEqual(found, ['The value did not match within 5 ms.', 'The value did not match for all of 100 ms.']);
  });
});

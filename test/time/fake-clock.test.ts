import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { readFile } from 'node:fs/promises';
import { performance as importedPerformance } from 'node:perf_hooks';
import { setTimeout as importedSetTimeout } from 'node:timers';
import { scheduler, setTimeout as sleep, setInterval as ticks } from 'node:timers/promises';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { describe, expectEq, fakeClock, test } from 'tmock';
import { headlines } from '../mock/support.ts';

const HOUR = 3_600_000;

describe('FakeClock', () => {
  test('FakesEachWayToReadTheTime', async () => {
    const real = new Date(1000 + HOUR);
    const clock = fakeClock({ now: 1000 });
    await clock.advance(HOUR);
    assert.deepEqual([Date.now(), clock.now], [1000 + HOUR, 1000 + HOUR]);
    assert.deepEqual([performance.now(), importedPerformance.now(), process.hrtime()], [HOUR, HOUR, [3600, 0]]);
    assert.deepEqual(new Date(), real);
    expectEq(new Date(), real);
    assert.deepEqual([Date(), real instanceof Date, Date.UTC(1970)], [real.toString(), true, 0]);
  });

  test('FakesEachWayToWait', async () => {
    const clock = fakeClock({ now: 0 });
    const ended = [
      sleep(HOUR),
      scheduler.wait(HOUR),
      promisify(setTimeout)(HOUR),
      ticks(HOUR)[Symbol.asyncIterator]().next(),
      new Promise((resolve) => importedSetTimeout(resolve, HOUR)),
      new Promise((resolve) => AbortSignal.timeout(HOUR).addEventListener('abort', resolve)),
    ].map((wait) => wait.then(() => Date.now()));
    assert.equal(clock.pending, 6);
    await clock.advance(HOUR + 1);
    assert.deepEqual(await Promise.all(ended), Array(6).fill(HOUR));
  });

  test('LeavesWhatTakesNoTimeReal', async () => {
    const clock = fakeClock({ now: 0 });
    for (const schedule of [setImmediate, process.nextTick, queueMicrotask])
      await new Promise<void>((resolve) => schedule(resolve));
    assert.equal(clock.now, 0);
  });

  test('LetsPromisesImmediatesAndFileReadsFinishBetweenTimers', async () => {
    const clock = fakeClock({ now: 0 });
    const work = (async () => {
      await sleep(10);
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
      await readFile(new URL(import.meta.url));
      await sleep(10);
      return Date.now();
    })();
    await clock.advance(100);
    assert.equal(clock.pending, 0);
    assert.equal(await work, 20);
  });

  test('RunsEachTimerOnTimeHoweverTheAdvanceIsSplit', async () => {
    const property = fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 20 })),
      fc.array(fc.nat(99), { maxLength: 5 }),
      async (delays, tenths) => {
        const clock = fakeClock({ now: 0 });
        const fired: number[] = [];
        for (const delay of delays) setTimeout(() => fired.push(Date.now()), delay);
        for (const step of tenths) await clock.advance(step / 10);
        clock.restore();
        const total = tenths.reduce((sum, step) => sum + step, 0) / 10;
        assert.deepEqual(
          fired,
          delays.filter((delay) => delay <= total).sort((a, b) => a - b),
        );
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });

  test('SharesItsTimeAmongWaitsThatOverlap', async () => {
    const clock = fakeClock({ now: 0 });
    assert.deepEqual(await Promise.all([30, 10].map((ms) => clock.advance(ms).then(() => clock.now))), [30, 10]);
  });

  test('DoesNotStandStillForTimersOfZero', async () => {
    const clock = fakeClock();
    const rounds = { interval: 0, loop: 0 };
    setInterval(() => rounds.interval++, 0);
    void (async () => {
      for (;;) await sleep(0).then(() => rounds.loop++);
    })();
    await clock.advance(50);
    assert.deepEqual(rounds, { interval: 50, loop: 51 });
  });

  test('RunsUntilIdle', async () => {
    const clock = fakeClock({ now: 0 });
    void sleep(HOUR).then(() => sleep(HOUR));
    await clock.runUntilIdle();
    assert.deepEqual([clock.now, clock.pending], [2 * HOUR, 0]);
  });

  test('FailsOnAnEndlessIntervalUnlessTheWaitIsBounded', { timeout: 60_000 }, async () => {
    const clock = fakeClock();
    setInterval(() => {}, 1);
    assert.match((await headlines(() => clock.runUntilIdle())).join(), /^The timers never run dry/);
    await clock.advance(25_000);
  });

  test('FailsOnEndlessImmediates', { timeout: 60_000 }, async (t) => {
    let immediate: NodeJS.Immediate;
    const again = () => {
      immediate = setImmediate(again);
    };
    t.onCleanup(() => clearImmediate(immediate));
    again();
    assert.match((await headlines(() => fakeClock().runUntilIdle())).join(), /^The timers never run dry/);
  });

  test('PassesOnWhatATimerThrows', async () => {
    const clock = fakeClock();
    setTimeout(() => assert.fail('in the timer'), 5);
    await assert.rejects(clock.advance(10), /in the timer/);
  });

  test('KeepsTheAsyncContextOfWhoSetATimer', async () => {
    const [clock, storage] = [fakeClock(), new AsyncLocalStorage()];
    const seen = storage.run(
      'request',
      () => new Promise((resolve) => setTimeout(() => resolve(storage.getStore()), 5)),
    );
    await clock.advance(5);
    assert.equal(await seen, 'request');
    storage.disable();
  });

  test('CanBePutBackEarly', () => {
    const clock = fakeClock({ now: 0 });
    clock.restore();
    assert.ok(Date.now() > HOUR);
    assert.throws(() => clock.advance(1), /after the real clock had been put back/);
  });
});

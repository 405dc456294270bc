// What happens as a test ends. Those named "fails" must fail, and no others.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  anyNumber,
  atLeast,
  barrier,
  beforeAll,
  describe,
  expectCall,
  expectFalse,
  fakeClock,
  latch,
  mockFn,
  onCall,
  skip,
  test,
} from 'tmock';

function saves(...delays: number[]) {
  fakeClock();
  const save = mockFn<() => void>('save');
  return { expectation: expectCall(save), timers: delays.map((delay) => setTimeout(save, delay)), save };
}

describe('window', () => {
  test('fails for a second call at its very end', () => void saves(100, 500).expectation.within(500));
  test('fails for two calls at its very end', () => void saves(500, 500).expectation.within(500));
  test('leaves a timer past its end', () => void saves(100, 501).expectation.within(500));
  test('leaves a timer that tear-down clears', (t) => {
    const { expectation, timers } = saves(100, 200);
    expectation.within(500);
    t.onCleanup(() => clearTimeout(timers[1]));
  });
  test('fails for a call behind a chain of awaits', () => {
    const { expectation, save } = saves(100);
    expectation.within(500);
    void sleep(200)
      .then(() => sleep(200))
      .then(save);
  });
  test('fails for a forbidden call of another function', () => {
    saves(100).expectation.within(500);
    const erase = mockFn();
    expectCall(erase).times(0);
    setTimeout(erase, 300);
  });
  test('fails for a call before it opens', () => void saves(100).expectation.times(anyNumber()).notBefore(500));
  test('fails for a gap that is too short', () =>
    void saves(100, 150).expectation.times(atLeast(1)).every({ min: 100 }));
  test('leaves an interval that keeps its gaps', () => {
    const { expectation, save } = saves();
    expectation.times(3).every({ min: 10, max: 10 });
    setInterval(save, 10);
  });
  test('fails for an untimed call that only such a timer makes', () => {
    saves(100).expectation.within(500);
    const late = mockFn();
    expectCall(late);
    setTimeout(late, 300);
  });
  describe('of a suite', () => {
    beforeAll(() => void saves(100, 200).expectation.within(500));
    test('runs', () => {});
  });
});

describe('heartbeat', () => {
  function job(ticksFor: number, endsAt?: number) {
    const { expectation, save } = saves();
    const end = mockFn('end');
    expectation.times(atLeast(1)).every({ max: 10 }).until(expectCall(end));
    const ticking = setInterval(save, 10);
    if (ticksFor < Infinity) setTimeout(() => clearInterval(ticking), ticksFor);
    if (endsAt) setTimeout(end, endsAt);
  }
  test('is waited for to its end', () => job(1495, 1500));
  test('fails when it stops', () => job(25, 1500));
  test('fails when the end never comes', () => job(Infinity));
});

describe('wait', () => {
  test('fails unawaited though it has ended', async () => {
    const clock = fakeClock();
    clock.advance(5);
    await clock.advance(10);
  });
  test('fails behind a then that is not awaited', () =>
    void fakeClock()
      .runUntilIdle()
      .then(() => {}));
  test('fails on the real clock', () => void barrier().wait('never', 1));
  test('may be returned', () => fakeClock().advance(5));
  test('may be awaited in tear-down', (t) => {
    const waiting = latch(0).wait();
    t.onCleanup(async () => waiting);
  });
  test('may lose a race', () => {
    const clock = fakeClock();
    return Promise.race([sleep(5), clock.advance(100)]);
  });
  test('may be left open by background work', () => void (async () => await barrier().wait('never'))());
  test('may be skipped', () => {
    fakeClock().advance(5);
    skip();
  });
  test('may time out on purpose', async () => void expectFalse(await latch().wait(1)));
});

test('fails for an onCall with no action', () => void onCall(mockFn()));

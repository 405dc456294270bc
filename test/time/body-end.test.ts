import assert from 'node:assert/strict';
import { afterEach, calls, describe, expectCall, fakeClock, mockFn, test } from 'tmock';

describe('EndOfTheBody', () => {
  let beforeTearDown: () => void;
  afterEach(() => beforeTearDown());

  function callAfter(ms) {
    const fn = mockFn();
    setTimeout(fn, ms);
    beforeTearDown = () => assert.equal(calls(fn).length, 1);
    return fn;
  }

  test('WaitsOnTheRealClock', () => void expectCall(callAfter(10)).within(3_600_000));

  test('MovesTheFakeClock', () => {
    fakeClock();
    expectCall(callAfter(3_000_000)).within(3_600_000);
  });

  test('WaitsForAWindowThatOnlyOpens', () => {
    fakeClock();
    expectCall(callAfter(3_000_000)).notBefore(2_999_000);
  });

  test('WaitsForAnUntimedPrerequisite', () => {
    fakeClock();
    const first = expectCall(callAfter(5000));
    expectCall(callAfter(5010)).after(first).within(10);
  });

  test('SitsOutATimeOfSilence', () => {
    const clock = fakeClock({ now: 0 });
    expectCall(mockFn()).times(0).within(500);
    beforeTearDown = () => assert.equal(clock.now, 500);
  });

  test('DoesNotWaitForTheUntimed', () => {
    const clock = fakeClock({ now: 0 });
    const fn = mockFn();
    expectCall(fn);
    setTimeout(() => {}, 10);
    beforeTearDown = () => {
      fn();
      assert.equal(clock.now, 0);
    };
  });
});

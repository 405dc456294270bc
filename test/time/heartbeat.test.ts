import assert from 'node:assert/strict';
import fc from 'fast-check';
import { anyNumber, describe, expectCall, fakeClock, mockFn, test, verifyAndClearExpectations } from 'tmock';
import { headlines } from '../mock/support.ts';

describe('Until', () => {
  test('FailsOnceForEachGapPastMaxBeforeTheEnd', async () => {
    const gap = fc.integer({ min: 1, max: 12 });
    const property = fc.asyncProperty(fc.array(gap, { maxLength: 6 }), gap, async (gaps, lastGap) => {
      const clock = fakeClock();
      const [tick, end] = [mockFn('tick'), mockFn('end')];
      expectCall(tick).until(expectCall(end)).times(anyNumber()).every({ max: 10 });
      const tooLong = [...gaps, lastGap].filter((ms) => ms > 10).length;
      const found = await headlines(async () => {
        for (const ms of gaps) await clock.advance(ms).then(tick);
        await clock.advance(lastGap).then(end);
        await clock.advance(1000).then(tick);
        assert.equal(verifyAndClearExpectations(tick), tooLong === 0);
      });
      clock.restore();
      assert.equal(found.length, tooLong);
    });
    await fc.assert(property, { seed: 15, numRuns: 100 });
  });

  test('SilenceCountsOnlyFromTheZero', async () => {
    const clock = fakeClock();
    const [start, tick, end] = [mockFn('start'), mockFn('tick'), mockFn('end')];
    expectCall(tick).times(anyNumber()).after(expectCall(start)).every({ max: 10 }).until(expectCall(end));
    await clock.advance(500).then(start);
    await clock.advance(11);
    assert.match(headlines(() => verifyAndClearExpectations(tick)).join(), /went silent/);
    end();
  });
});

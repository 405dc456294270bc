import assert from 'node:assert/strict';
import { captureFailures, describe, expectCall, expectThat, fakeClock, gt, hasSubstr, mock, mockFn, test } from 'tmock';
import { expect, jest, vi } from 'tmock/compat';

describe('Mixing', () => {
  test('MatchersWorkInBothDirections', () => {
    expect({ total: 3, notes: ['paid in full'] }).toEqual({ total: gt(2), notes: [hasSubstr('paid')] });
    assert.throws(() => expect({ total: 1 }).toMatchObject({ total: gt(2) }), /to match object/);
    expectThat({ id: 7 }, { id: expect.any(Number) });
    assert.equal(captureFailures(() => expectThat({ id: '7' }, { id: expect.any(Number) })).length, 1);
  });

  test('AMockObjectIsAValueAndNoMatcher', () => {
    const [bank, other] = [mock('bank'), mock('other')];
    const connect = vi.fn();
    connect(bank);
    expect(connect).toHaveBeenCalledWith(bank);
    expect({ bank }).toEqual({ bank });
    assert.throws(() => expect({ bank }).toEqual({ bank: other }));
    assert.throws(() => expect({ bank: 1 }).toEqual({ bank }));
  });

  test('TheMatchersOfCallsTakeTmocksMocks', async () => {
    const bank = mock('bank');
    expect(bank.charge).not.toHaveBeenCalled();
    expectCall(bank.charge).times(2);
    bank.charge('a', 1);
    bank.charge('b', 2);
    expect(bank.charge).toHaveBeenCalledTimes(2);
    expect(bank.charge).toHaveBeenNthCalledWith(1, 'a', gt(0));
    expect(bank.charge).to.have.been.calledWith('b', 2);
    await expect.poll(() => bank.charge).toHaveBeenLastCalledWith('b', 2);
    assert.throws(() => expect(bank.charge).toHaveBeenCalledWith('c'), /expected "bank.charge" to be called with/);
    assert.equal(captureFailures(() => void expect.soft(bank.charge).not.toBeCalled()).length, 1);
    assert.throws(() => expect(bank.charge).not.toHaveReturned(), /toHaveReturned\(\) needs a function of vi\.fn/);
  });

  test('TimedExpectationsFollowFakeTimers', async (t) => {
    vi.useFakeTimers();
    t.onCleanup(vi.useRealTimers);
    const ring = mockFn('ring');
    const rung = expectCall(ring).notBefore(3_600_000).within(3_600_000);
    setTimeout(ring, 3_600_000);
    assert.equal(await rung.satisfied(), true);
  });

  test('TheTimerFunctionsMoveTmocksClock', () => {
    const clock = fakeClock({ now: 0 });
    jest.advanceTimersByTime(40);
    assert.equal(clock.now, 40);
  });

  test('NodeKeepsItsTicksUnderJestsTimers', async (t) => {
    jest.useFakeTimers();
    t.onCleanup(jest.useRealTimers);
    await new Promise((resolve) => process.nextTick(resolve));
    assert.equal(jest.getTimerCount(), 0);
  });
});

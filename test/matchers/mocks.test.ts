import assert from 'node:assert/strict';
import {
  captureFailures,
  contains,
  describe,
  eq,
  expectEq,
  expectNe,
  expectThat,
  fakeClock,
  isEmpty,
  matches,
  printValue,
  strictMock,
  test,
} from 'tmock';

describe('MatchersAndFakes', () => {
  test('AMockEqualsOnlyItselfAndIsNeverCalled', () => {
    const [bank, twin] = [strictMock<any>('bank'), strictMock<any>('bank')];
    expectEq({ bank }, { bank });
    expectNe({ bank }, { bank: twin });
    expectThat([twin, bank], contains(bank));
    assert.match(printValue({ list: [bank] }), /^\{ list: \[.*bank.*\] \}$/);
    const failures = captureFailures(() => [expectEq([bank], [twin]), expectEq(bank, {}), expectThat(bank, isEmpty())]);
    assert.equal(failures.length, 3);
    for (const { message } of failures) assert.doesNotMatch(message, /Uninteresting|could not be checked/);
  });

  test('ADateOfTheFakeClockIsADate', () => {
    const real = new Date(5000);
    fakeClock({ now: 5000 });
    expectEq({ at: new Date() }, { at: real });
    expectEq(real, new Date());
    const expected = new Date();
    const copied = eq(expected);
    expected.setTime(0);
    assert.ok(matches(copied)(real));
  });
});

import {
  addFailure,
  assertDeath,
  beforeAll,
  describe,
  exitedWithCode,
  expectDeath,
  expectEq,
  expectExit,
  expectThrows,
  fail,
  killedBySignal,
  test,
} from 'tmock';

function abandon(code: number): never {
  console.error(`giving up\nwith ${code}`);
  process.exit(code);
}

let isInParent = false;
describe('FirstDeathTest', () =>
  test('RunsOnlyInTheParent', () => {
    isInParent = true;
  }));

test('Returns', () => expectDeath(() => 7, undefined, 'a note'));
test('Throws', async () => {
  await assertDeath(async () => {
    throw new Error('caught');
  });
  addFailure('went on');
});
test('ExitsWithZeroAndIsNotAwaited', () => void expectDeath(() => abandon(0)));
test('ExitsOtherwise', () => expectExit(() => abandon(3), killedBySignal('SIGABRT')));
test('PrintsOtherwise', () => expectExit(() => abandon(3), exitedWithCode(3), /out of (disk|memory)/));
test('FailsOnTheWay', () => expectDeath(() => expectEq(1, 2) || abandon(1)));
test('IsNotReached', async () => {
  if (!isInParent) fail('the first test has not run');
  await expectDeath(() => abandon(1));
});
test('ReachesAnother', async () => {
  if (isInParent) await expectDeath(() => abandon(1));
  else await expectDeath(() => abandon(2));
});
test('DiesTooEarly', async () => {
  if (!isInParent) process.kill(process.pid, 'SIGKILL');
  await expectDeath(() => abandon(1));
});
test('IsMisused', () => {
  expectThrows(() => killedBySignal('SIGNOPE'), 'wants the name of a signal');
  return expectExit(() => abandon(1), 1 as never);
});
describe('Hook', () => {
  beforeAll(() => expectDeath(() => abandon(1)));
  test('NeverRuns', () => {});
});

import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { ruledOutRate } from '../../reporters/text/summary.ts';
import { ended, failure, fileRun, fold, info, late, printed, runStart, wholeRun } from './events.ts';

const a = info('S.A');
const retried = (extra = {}) => ended(a, 'failed', { willRetry: true, ...extra });
const only = (events, start = {}) => fold(wholeRun(events, start)).tests()[0]!;

describe('Results', () => {
  test('calls a pass on retry flaky, and a failure only with failOnFlaky', () => {
    const events = [retried(), ended(a, 'passed', { attempt: 1 })];
    assert.deepEqual([only(events).status, only(events).flaky], ['passed', true]);
    assert.equal(fold(wholeRun(events)).failed, false);
    assert.equal(fold(wholeRun(events, { failOnFlaky: true })).failed, true);
  });

  test('has not failed while a retry is due, and has if the retry never comes or skips', () => {
    assert.equal(fold([runStart(), retried()]).failed, false);
    assert.equal(only([retried()]).status, 'failed');
    assert.equal(only([retried(), ended(a, 'skipped', { attempt: 1 })]).status, 'failed');
  });

  test('lets no pass undo a late failure', () => {
    assert.equal(only([ended(a, 'passed'), late(a, 'later')]).status, 'failed');
    assert.equal(only([retried(), late(a, 'later'), ended(a, 'passed', { attempt: 1 })]).status, 'failed');
    assert.deepEqual(fold(wholeRun([ended(a, 'passed'), late(a, 'later')])).counts.passed, 0);
  });

  test('counts an iteration that passed on a retry as failed, and each iteration once', () => {
    const result = only(
      [
        ended(a, 'passed'),
        retried({ iteration: 1 }),
        retried({ iteration: 1, attempt: 1 }),
        ended(a, 'passed', { iteration: 1, attempt: 2 }),
        late(a, 'later', 1),
        ended(a, 'passed', { iteration: 2 }),
        late(a, 'later', 2),
        ended(a, 'skipped', { iteration: 3 }),
      ],
      { repeat: 4 },
    );
    assert.deepEqual([result.status, result.runs, result.failedRuns, result.flaky], ['failed', 3, 2, false]);
    assert.deepEqual(
      result.failures.map(({ failure, count }) => [failure.message, count]),
      [
        ['boom', 2],
        ['later', 2],
      ],
    );
  });

  test('keeps the seed and output of the lowest iteration that failed, in whatever order they end', () => {
    const run = (iteration, ...events) =>
      fileRun(a.file, [printed(a, `in ${iteration}`, { iteration }), ...events], { iteration });
    const result = only(
      [
        ...run(5, ended(a, 'passed', { iteration: 5 })),
        ...run(8, ended(a, 'failed', { iteration: 8 })),
        ...run(7, ended(a, 'passed', { iteration: 7 }), late(a, 'later', 7)),
        ...run(9, ended(a, 'failed', { iteration: 9 })),
      ],
      { repeat: 5, firstIteration: 5 },
    );
    assert.deepEqual(result.replay, { iteration: 7, seed: 102 });
    assert.deepEqual(result.output, [{ stream: 'stdout', text: 'in 7' }]);
  });

  test('holds no more after 30,000 iterations than after 21,000', () => {
    const results = fold([runStart({ repeat: -1 })]);
    const sizes = [];
    for (let iteration = 0; iteration < 30_000; iteration++) {
      const text = `value ${iteration}`;
      const events = [
        printed(a, text, { iteration }),
        { type: 'notice', level: 'info', file: a.file, test: a, iteration, text },
        ended(a, 'failed', { iteration, failures: [failure(text)] }),
      ];
      for (const event of fileRun(a.file, events, { iteration })) results.add(event);
      if (iteration !== 20_999 && iteration !== 29_999) continue;
      const { failures, output, notices, failedIterations } = results.resultOf(a);
      sizes.push(
        [failures, output![0]!.text, notices!, failedIterations, results.fileRuns].map(({ length }) => length),
      );
    }
    assert.deepEqual(sizes[1], sizes[0]);
    assert.deepEqual([results.resultOf(a).failedRuns, results.resultOf(a).omittedFailures], [30_000, 29_975]);
  });

  test("drops passing tests' output past 32 MB, and never a failed test's", () => {
    const megabyte = 'x'.repeat(2 ** 20);
    const tests = Array.from({ length: 34 }, (_, index) => info(`S.T${index}`, { index }));
    const events = tests.flatMap((one) => [printed(one, megabyte), ended(one, one.index === 33 ? 'failed' : 'passed')]);
    const kept = fold(wholeRun(events))
      .tests()
      .map(({ output }) => output![0]!.text);
    assert.deepEqual([kept[31] === megabyte, kept[33] === megabyte], [true, true]);
    assert.match(kept[32]!, /Output dropped/);
  });

  test.each([
    [1, '95%'],
    [10, '26%'],
    [50, '5.9%'],
    [100, '3%'],
    [1000, '0.3%'],
    [1_000_000, '0.0003%'],
  ])('says that %d passes rule out a rate above %s', (passes, rate) => {
    assert.equal(ruledOutRate(passes), rate);
  });
});

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, test } from 'tmock';
import { finished, Project } from '../support/project.ts';
import { FAILS, passing, ran, runPrinted, suite } from './support.ts';

const FAILS_FIRST_TIME = `if (attempts++ === 0) ${FAILS}`;

describe('Repeat', () => {
  test('CountsGroupsAndReplaysFailuresOnEveryWorker', async () => {
    const body = "if (t.iteration % 10 === 3) throw new Error('seed ' + (t.seed % 20)); assertEq(++loads, 1);";
    const project = new Project({ 'a.test.js': suite('A', { Flaky: body, Good: '' }, 'let loads = 0;') });
    const { code, stdout, events } = await project.run(['--repeat', '50', '--seed', '100', '--workers', '2']);
    assert.equal(code, 1);
    assert.match(stdout, /failed 5 of 50/);
    assert.deepEqual(stdout.match(/Error: seed \d+/g), ['Error: seed 3', 'Error: seed 13']);
    assert.match(stdout, /\n1 passed, 1 failed\n$/);
    assert.equal(new Set(events.filter(({ type }) => type === 'fileEnd').map(({ worker }) => worker)).size, 2);
    assert.match((await runPrinted(project, stdout, 'Rerun')).stdout, /Error: seed 3\n/);
  });

  test('SaysWhatPassesRuleOut', async () => {
    const { code, stdout } = await new Project({ 'a.test.js': suite('A', passing(1)) }).run(['--repeat', '59']);
    assert.equal(code, 0);
    assert.match(stdout, /No failure in 59 runs rules out a failure rate above 5% \(95% confidence\)/);
  });

  test('LetsNoRetryHideAFailure', async () => {
    const project = new Project({
      'a.test.js': suite('A', { T: `if (t.iteration === 2) ${FAILS_FIRST_TIME}` }, 'let attempts = 0;'),
    });
    const { code, stdout } = await project.run(['--repeat', '4', '--retries', '2']);
    assert.equal(code, 1);
    assert.match(stdout, /failed 1 of 4/);
    assert.equal((await runPrinted(project, stdout, 'Rerun')).code, 1);
    const endless = await project.run(['--repeat', '-1', '--retries', '2', '--fail-fast']);
    assert.deepEqual([endless.code, endless.events.at(-1).stoppedBy], [1, 'failFast']);
  });

  test('GoesOnUntilTheFirstFailureInASmallHeap', async () => {
    // Keeping what 450 iterations allocate, or what they print, would take over 60 MB.
    const body = `console.log(String(t.iteration).padEnd(140_000)); if (t.iteration === 450) ${FAILS}`;
    const project = new Project({
      'a.test.js': suite('A', { T: `held.fill(t.seed); ${body}` }, 'const held = Array(24_000);'),
    });
    const { code, stdout } = await project.tmock(['--repeat', '-1', '--fail-fast', '--workers', '2'], {
      NODE_OPTIONS: '--max-old-space-size=48',
    });
    assert.equal(code, 1);
    assert.match(stdout, /failed 1 of \d+[\s\S]*--iteration 450\n/);
  });

  test('EndsOnASignalWithWhatItHasSeen', async () => {
    const project = new Project({
      'a.test.js': suite('A', { T: "if (t.iteration === 20) fs.writeFileSync('far', '');" }),
    });
    const child = project.start(['--repeat', '-1', '--workers', '1']);
    const ending = finished(child);
    while (!existsSync(project.path('far'))) await setTimeout(10);
    child.kill('SIGINT');
    const { code, stdout } = await ending;
    assert.equal(code, 130);
    assert.match(stdout, /No failure in \d+ runs/);
  });
});

describe('Shuffle', () => {
  test('OrdersAFileByTheSeedAlone', async () => {
    const project = new Project({ 'a.test.js': suite('A', passing(12)), 'b.test.js': suite('B', passing(3)) });
    const orderOf = async (...args: string[]) =>
      ran(await project.run(['--shuffle', ...args])).filter((name) => name[0] === 'A');
    const first = await project.run(['--shuffle', '--workers', '2']);
    const seed = /seed (\d+)/.exec(first.stdout)![1]!;
    const order = ran(first).filter((name) => name[0] === 'A');
    assert.deepEqual(
      await orderOf('--seed', seed, '--workers', '1', '--filter', 'A.*-*1'),
      order.filter((name) => !name.endsWith('1')),
    );
    assert.deepEqual(
      await orderOf('--seed', seed, '--shard', '1/3'),
      order.filter((name) => Number(name.slice(3)) % 3 === 0),
    );
    assert.notDeepEqual(await orderOf('--seed', '1'), await orderOf('--seed', '2'));
  });

  test('ReplaysTheOrderThatFailed', async () => {
    const project = new Project({
      'a.test.js': suite('A', { Reads: 'assertEq(state, 0);', Writes: 'state++;', ...passing(3) }, 'let state = 0;'),
    });
    const { stdout } = await project.run(['--shuffle', '--repeat', '20', '--seed', '1']);
    assert.match(stdout, /failed (\d|1\d) of 20/);
    assert.match((await runPrinted(project, stdout, 'Rerun')).stdout, /FAIL A\.Reads/);
  });
});

describe('Retries', () => {
  test('ReportAPassAsFlaky', async () => {
    const project = new Project({
      'a.test.js': suite('A', { Flaky: FAILS_FIRST_TIME, Bad: FAILS }, 'let attempts = 0;'),
    });
    const flaky = await project.run(['--retries', '2', '--filter', 'A.Flaky', '--fail-fast']);
    assert.equal(flaky.code, 0);
    assert.match(flaky.stdout, /1 flaky\n/);
    const bad = await project.run(['--retries', '2', '--filter', 'A.Bad']);
    assert.deepEqual([bad.code, bad.events.filter(({ type }) => type === 'testEnd').length], [1, 3]);
    const strict = await project.run(['--retries', '2', '--fail-on-flaky', '--fail-fast']);
    assert.equal(strict.code, 1);
    assert.match(strict.stdout, /\n0 passed, 1 failed, 1 skipped\n$/);
  });
});

describe('FailFast', () => {
  test('SkipsTheRestButTearsDownAndReports', async () => {
    const project = new Project({
      'a.test.js': suite(
        'A',
        { Good: '', Bad: FAILS, Late: FAILS },
        "afterAll(() => fs.writeFileSync('down', 'yes'));",
      ),
      'b.test.js': suite('B', { Later: FAILS }),
    });
    const { code, verdicts } = await project.run(['--fail-fast', '--workers', '1', '--output', 'junit:r.xml']);
    assert.equal(code, 1);
    assert.deepEqual(verdicts, { 'A.Good': 'passed', 'A.Bad': 'failed', 'A.Late': 'skipped', 'B.Later': 'skipped' });
    assert.equal(project.read('down'), 'yes');
    assert.match(project.read('r.xml'), /tests="4" failures="1"/);
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, test } from 'tmock';
import { History } from '../../runner/features/history/history.ts';
import { writeChecksummed } from '../../runner/system/checksummed-file.ts';
import { cleanEnv, finished, Project, tmockBin } from '../support/project.ts';
import { FAILS, passing, ran, suite } from './support.ts';

const STATE = 'node_modules/.cache/tmock';
const UNTIL_MENDED = `if (!process.env.MENDED) ${FAILS}`;

async function onRecord(project: Project) {
  return (await project.tmock(['list', '--failed'])).stdout.split('\n').filter(Boolean);
}

describe('Failed', () => {
  test('RunsTheFailedTestsAndBrokenFilesUntilTheyPass', async () => {
    const project = new Project({
      'a.test.js': suite('A', { Good: '', Bad: UNTIL_MENDED }),
      'b.test.js': suite('B', passing(2), UNTIL_MENDED),
      'c.test.js': suite(
        'C',
        passing(1),
        `describe('H', () => { beforeAll(() => { ${UNTIL_MENDED} }); test('T', () => {}); });`,
      ),
      'd.test.js': suite('D', passing(1)),
    });
    await project.run();
    assert.deepEqual(ran(await project.run(['--failed'])).sort(), ['A.Bad', 'H.(beforeAll)', 'H.T', 'b.test.js']);
    const mended = await project.run(['--failed'], { MENDED: '1' });
    assert.deepEqual([mended.code, ran(mended).sort()], [0, ['A.Bad', 'B.T0', 'B.T1', 'H.T']]);
    const none = await project.run(['--failed']);
    assert.equal(none.code, 1);
    assert.match(none.stdout, /no failure is on record/);
    assert.equal((await project.run(['--failed', '--pass-with-no-tests'])).code, 0);
  });

  test('ForgetsNothingInAPartialRun', async () => {
    const project = new Project({
      'a.test.js': suite('A', { One: UNTIL_MENDED, Two: UNTIL_MENDED, Three: UNTIL_MENDED }),
      'b.test.js': suite('B', { Bad: UNTIL_MENDED }),
    });
    await project.run();
    await project.run(['--fail-fast', '--workers', '1']);
    assert.deepEqual(await onRecord(project), ['A.One', 'A.Two', 'A.Three', 'B.Bad']);
    await project.run(['--filter', 'A.Two'], { MENDED: '1' });
    await project.run(['a.test.js', '--failed', '--shard', '1/3'], { MENDED: '1' });
    assert.deepEqual(await onRecord(project), ['A.Three', 'B.Bad']);
    project.write({ 'b.test.js': suite('B', { Bad: FAILS }, "test.only('Focus', () => {});") });
    await project.run(['b.test.js']);
    assert.deepEqual(await onRecord(project), ['A.Three', 'B.Bad']);
  });

  test('FollowsFilesFromAnyFolderAndOfAnyName', async () => {
    const project = new Project({
      'sub/check.js': suite('A', { Good: '', Bad: FAILS }),
      'gone.test.js': suite('G', { Bad: FAILS }),
    });
    await finished(spawn(process.execPath, [tmockBin, 'check.js'], { cwd: project.path('sub'), env: cleanEnv() }));
    await project.run();
    assert.deepEqual(await onRecord(project), ['G.Bad', 'A.Bad']);
    rmSync(project.path('gone.test.js'));
    assert.deepEqual(ran(await project.run(['--failed'])), ['A.Bad']);
  });

  test('KeepsTheDurationOfWholeFiles', async () => {
    const project = new Project({ 'a.test.js': suite('A', passing(2)), 'b.test.js': suite('B', passing(1)) });
    const { events } = await project.run(['a.test.js']);
    await project.run(['--filter', '*.T0']);
    const durationOf = (file) =>
      new History({ root: project.dir, stateDir: project.path(STATE) }).get({ file })?.duration;
    assert.equal(durationOf('a.test.js'), Math.round(events.find(({ type }) => type === 'fileEnd').duration));
    assert.equal(durationOf('b.test.js'), undefined);
  });

  test('OutlivesARecordThatIsDamagedNewerOrUnwritable', async () => {
    const project = new Project({ 'a.test.js': suite('A', { Good: '', Bad: FAILS }), [`${STATE}/history`]: 'junk' });
    assert.match((await project.run(['--failed'])).stdout, /no failure is on record/);
    writeChecksummed(project.path(`${STATE}/history`), [Buffer.from('2'), Buffer.from('not JSON')]);
    await project.run();
    assert.deepEqual(await onRecord(project), ['A.Bad']);

    rmSync(project.path('node_modules'), { recursive: true });
    project.write({ node_modules: 'a file' });
    const { code, stderr } = await project.run(['--filter', 'A.Good']);
    assert.deepEqual([code, stderr], [0, '']);
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, eventually, isFalse, isTrue, test } from 'tmock';
import { cleanEnv, finished, Project, repoRoot, runProject, tmockBin } from '../support/project.ts';

const HEADER =
  "import { execSync, spawn } from 'node:child_process'; import fs from 'node:fs'; import { test } from 'tmock';\n";
const PASSING = `${HEADER}test('T', () => {});`;
const PATIENCE = { timeout: 100_000 };
/** Writes its process id to a file, and then stays. */
const SLEEPER = 'echo $$ > pid.part; mv pid.part pid; exec sleep 600';

function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // A container's first process may never collect an orphan that has ended.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

const sleeperStarts = (project: Project) => eventually(() => existsSync(project.path('pid')), isTrue(), PATIENCE);
const sleeperEnds = (project: Project) => eventually(() => isRunning(Number(project.read('pid'))), isFalse(), PATIENCE);

describe('Faults', () => {
  test.each([
    ['SIGINT', 130, 'thread'],
    ['SIGTERM', 143, 'process'],
  ])('%s gives %i and whole reports, in a %s', async (signal, exitCode, isolate) => {
    const project = new Project({
      'a.test.js': `${HEADER}test('Done', () => {}); test('Blocked', () => execSync('${SLEEPER}')); test('Waiting', () => {});`,
    });
    const child = project.start([
      '--timeout',
      '0',
      '--isolate',
      isolate,
      '--output',
      'json:r.json',
      '--output',
      'junit:r.xml',
    ]);
    const ending = finished(child);
    await sleeperStarts(project);
    child.kill(signal);
    const { code, stdout } = await ending;
    assert.deepEqual([code, stdout.trimEnd().split('\n').at(-1)], [exitCode, '1 passed, 1 failed, 2 skipped']);
    assert.equal(JSON.parse(project.read('r.json')).tests, 4);
    assert.match(project.read('r.xml'), new RegExp(`stopped by ${signal}.*</testsuites>`, 's'));
    await sleeperEnds(project);
  });

  test('EndsAtOnceOnASecondCtrlC', async () => {
    const project = new Project({
      'a.test.js': `${HEADER}test('Blocked', () => execSync('${SLEEPER}'));`,
      'stuck.js':
        "export default { onEvent: ({ type }) => type === 'runEnd' && new Promise(() => setInterval(() => console.log('stuck'), 200)) };",
    });
    const child = project.start(['--timeout', '0', '--reporter', './stuck.js']);
    await sleeperStarts(project);
    child.kill('SIGINT');
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    assert.equal((await finished(child)).code, 130);
    await sleeperEnds(project);
  });

  test('TimesOutATestBlockedInExecSync', async () => {
    const project = new Project({
      'a.test.js': `${HEADER}test('Blocked', { timeout: 1000 }, () => execSync('${SLEEPER}')); test('Next', () => {});`,
    });
    const { code, verdicts } = await project.run();
    assert.deepEqual([code, verdicts], [1, { 'a.Blocked': 'failed', 'a.Next': 'passed' }]);
    await sleeperEnds(project);
  });

  test('KillsAChildThatATestLeaves', async () => {
    const project = new Project({
      'a.test.js': `${HEADER}test('Leaves', { timeout: 0 }, async () => {
        spawn('sh', ['-c', 'sh -c "${SLEEPER.replace('$$', '\\\\$\\\\$')}" & wait'], { detached: true, stdio: 'ignore' }).unref();
        while (!fs.existsSync('pid')) await new Promise((r) => setTimeout(r, 5));
      });`,
    });
    assert.equal((await project.run()).code, 0);
    await sleeperEnds(project);
  });

  for (const isolate of ['thread', 'process'])
    test(`SurvivesA ${isolate} OutOfMemory`, async () => {
      const { verdicts, messages } = await runProject(
        {
          'a.test.js': `${HEADER}test('Hoards', () => { for (const all = []; ; ) all.push(new Array(1e5).fill(1.5)); }); test('Next', () => {});`,
        },
        ['--timeout', '0', '--isolate', isolate],
        { NODE_OPTIONS: '--max-old-space-size=96' },
      );
      assert.deepEqual(verdicts, { 'a.Hoards': 'failed', 'a.Next': 'passed' });
      assert.match(messages['a.Hoards'], /ran out of memory/);
    });

  test('CutsAGigabyteOfOutput', async () => {
    const { code, stdout } = await runProject(
      {
        'a.test.js': `${HEADER}test('Floods', () => { const line = 'x'.repeat(1e5); for (let i = 0; i < 1e4; i++) console.log(line); });`,
      },
      ['--timeout', '0'],
    );
    assert.equal(code, 0);
    assert.ok(stdout.length < 1_100_000);
    assert.match(stdout, /cut here, at the limit of 1000000 characters/);
  });

  const CHATTY = {
    'a.test.js': `${HEADER}for (let i = 0; i < 300; i++) test('T' + i, () => console.log('x'.repeat(2000)));`,
  };

  test('LosesNothingToASlowReader', async () => {
    const project = new Project(CHATTY);
    const child = project.start(['--output', 'junit:r.xml']);
    await eventually(
      () => existsSync(project.path('r.xml')) && project.read('r.xml').includes('</testsuites>'),
      isTrue(),
      PATIENCE,
    );
    const { code, stdout } = await finished(child);
    assert.deepEqual(
      [code, stdout.match(/x{2000}/g)?.length, stdout.trimEnd().split('\n').at(-1)],
      [0, 300, '300 passed, 0 failed'],
    );
  });

  test('FinishesQuietlyWhenThePipeCloses', async () => {
    const project = new Project(CHATTY);
    const child = project.start(['--output', 'json:r.json']);
    child.stdout.destroy();
    const { code, stderr } = await finished(child);
    assert.deepEqual([code, stderr, JSON.parse(project.read('r.json')).tests], [0, '', 300]);
  });

  test('IgnoresACacheThatIsDamagedOrShared', async () => {
    const project = new Project(Object.fromEntries([1, 2, 3, 4].map((n) => [`f${n}.test.js`, PASSING])));
    for (const { code } of await Promise.all([project.run(), project.run()])) assert.equal(code, 0);

    const cache = project.path('node_modules/.cache/tmock');
    const entries = readdirSync(cache, { recursive: true })
      .map((name) => join(cache, name))
      .filter((path) => statSync(path).isFile());
    assert.ok(entries.length >= 4);
    entries.forEach((path, index) => {
      const bytes = readFileSync(path);
      if (index % 2) truncateSync(path, bytes.length >> 1);
      else writeFileSync(path, bytes.fill(0x29, bytes.length >> 1, bytes.length - 8));
    });
    const { code, stderr } = await project.run();
    assert.deepEqual([code, stderr], [0, '']);
  });

  test('HidesItsOwnFramesWhenTheInstallationHasMovedWithItsCache', async () => {
    const project = new Project({ 'a.test.js': `${HEADER}test('T', () => { throw new Error('no'); });` });
    const runFrom = (folder: string) =>
      finished(
        spawn(process.execPath, [`${folder}/dist/tmock.cjs`], {
          cwd: project.dir,
          env: cleanEnv({ NODE_PATH: join(repoRoot, 'node_modules') }),
        }),
      );
    cpSync(join(repoRoot, 'dist'), project.path('here/dist'), {
      recursive: true,
      filter: (path) => !path.endsWith('types'),
    });
    await runFrom('here');
    renameSync(project.path('here'), project.path('there'));
    const { stdout } = await runFrom('there');
    assert.match(stdout, /Error: no/);
    assert.doesNotMatch(stdout, /bundle\.cjs/);
  });

  test('RunsWithACacheThatCannotBeWritten', async () => {
    const { code, stderr } = await runProject({
      'a.test.js': PASSING,
      'node_modules/.cache': 'a file, so nothing fits below',
    });
    assert.deepEqual([code, stderr], [0, '']);
  });

  test('WritesNoCacheWhenToldNotTo', async () => {
    const project = new Project({ 'a.test.js': PASSING, 'tmock.config.js': 'export default {};' });
    assert.equal((await project.run(['--no-cache'])).code, 0);
    assert.equal(existsSync(project.path('node_modules/.cache/tmock/modules')), false);
  });

  test('LeavesNoHalfReportWhenTheDiskIsFull', async () => {
    const project = new Project({ ...CHATTY, 'r.xml': 'the last good report' });
    // A limit on the size of files makes writes fail as a full disk does.
    const script = `trap '' XFSZ; ulimit -f 1; exec "$0" "$1" --output junit:r.xml`;
    const { code, stdout, stderr } = await finished(
      spawn('sh', ['-c', script, process.execPath, tmockBin], { cwd: project.dir, env: cleanEnv() }),
    );
    assert.deepEqual([code, stdout.trimEnd().split('\n').at(-1)], [2, '300 passed, 0 failed']);
    assert.match(stderr, /^tmock: .*r\.xml/);
    assert.equal(project.read('r.xml'), 'the last good report');
    assert.deepEqual(
      readdirSync(project.dir).filter((name) => name.includes('r.xml')),
      ['r.xml'],
    );
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, test } from 'tmock';
import { cleanEnv, finished, Project } from '../support/project.ts';
import { ended, info, toNdjson, wholeRun } from './events.ts';

const FILES = {
  "it's [a].test.js": String.raw`
    import { addFailure, describe, recordProperty, test } from 'tmock';
    describe('Odd', () => {
      test('a-b: "c" $d *', () => {
        console.log('::error::printed\0');
        recordProperty('ticket', 'CART-7');
        addFailure('wrong ]]>');
      });
      test('a-b: "c" $d passes', () => {});
    });`,
  'broken.test.js': 'throw new Error("cannot load");',
};

const posix = test.skipIf(process.platform === 'win32');
const rerunIn = (project: Project, stdout: string) =>
  finished(
    spawn('sh', ['-c', [...stdout.matchAll(/Rerun: (.*)/g)].at(-1)![1]!], { cwd: project.dir, env: cleanEnv() }),
  );

describe('reports from the command line', () => {
  test('every report holds every failure and property, and merge makes the same again', async () => {
    const project = new Project(FILES);
    const kinds = ['junit', 'xml', 'json', 'html', 'ndjson'];
    const outputs = (folder: string) => kinds.flatMap((kind) => ['--output', `${kind}:${folder}/${kind}`]);
    const run = await project.tmock(['run', ...outputs('run')]);
    const merge = await project.tmock(['merge', 'run/ndjson', ...outputs('merged')]);
    assert.deepEqual([run.code, merge.code], [1, 1]);
    assert.match(run.stdout, /\n1 passed, 2 failed\n$/);
    assert.match(merge.stdout, /\n1 passed, 2 failed\n$/);
    for (const kind of kinds) {
      const report = project.read(`run/${kind}`);
      for (const text of ['cannot load', 'wrong ]]', 'CART-7'])
        assert.ok(report.includes(text), `${kind} lacks ${text}`);
      assert.equal(project.read(`merged/${kind}`), report);
    }
    const { JSDOM } = createRequire(import.meta.url)('jsdom');
    const { document } = new JSDOM(project.read('run/html'), { runScripts: 'dangerously' }).window;
    assert.equal([...document.querySelectorAll('.test .mark')].map((mark) => mark.textContent).join(''), '✕✕✓');
    assert.match(document.querySelector('.test[open] .message').textContent, /cannot load|wrong \]\]/);
  });

  posix('the rerun command runs just the failed test', async () => {
    const project = new Project(FILES);
    const { stdout } = await rerunIn(project, (await project.tmock(['run'])).stdout);
    assert.match(stdout, /wrong \]\]>.*\n0 passed, 1 failed\n$/s);
  });

  posix('the rerun command replays the iteration that failed', async () => {
    const project = new Project({
      'a.test.js': `
        import { fail, test } from 'tmock';
        test('Rare', ({ iteration, seed }) => { if (iteration % 10 === 7) fail('with seed ' + seed); });`,
    });
    const { stdout } = await project.tmock(['run', '--repeat', '20', '--shuffle', '--seed', '40']);
    assert.match(stdout, /failed 2 of 20/);
    assert.match((await rerunIn(project, stdout)).stdout, /with seed 47\n.*0 passed, 1 failed\n$/s);
  });

  posix('a report can go to /dev/stderr', async () => {
    const { stderr } = await new Project(FILES).tmock(['run', '--output', 'json:/dev/stderr']);
    assert.equal(JSON.parse(stderr).failures, 2);
  });

  test('a report that cannot be written exits with 2 before anything runs', async () => {
    const { code, stdout, stderr } = await new Project(FILES).tmock(['run', '--output', 'junit:package.json/a.xml']);
    assert.deepEqual([code, stdout], [2, '']);
    assert.match(stderr, /^tmock: Cannot write the junit report to .*a\.xml: /);
  });
});

describe('tmock merge', () => {
  const flaky = (name: string) => [
    ended(info(name), 'failed', { willRetry: true }),
    ended(info(name), 'passed', { attempt: 1 }),
  ];
  const shard = (index: number) => toNdjson(wholeRun(flaky(`S.T${index}`), { shard: { index, total: 2, plan: 'p' } }));
  const shards = { 'shards/one/run.ndjson': shard(1), 'shards/two/run.ndjson': shard(2) };

  test.each([
    [['shards'], 0, /2 passed, 0 failed/],
    [['shards/*/run.ndjson'], 0, /2 passed, 0 failed/],
    [['shards', '--fail-on-flaky'], 1, /0 passed, 2 failed/],
    [['shards/two'], 1, /Shard 1\/2 is missing/],
    [['shards/*.json'], 2, /shards\/\*\.json matches no file/],
    [['shards', 'gone.ndjson'], 2, /Cannot read gone\.ndjson: no such file/],
    [['shards', '--output', 'ndjson:shards/one/run.ndjson'], 2, /would overwrite shards\/one\/run\.ndjson/],
  ])('%j exits with %d', async (args, wanted, message) => {
    const project = new Project(shards);
    const { code, stdout, stderr } = await project.tmock(['merge', ...args]);
    assert.match(stdout + stderr, message);
    assert.deepEqual([code, project.read('shards/one/run.ndjson')], [wanted, shard(1)]);
  });

  test('writes no report from a damaged file', async () => {
    const project = new Project({ 'bad.ndjson': shard(1).replace('"passed"', 'passed') });
    const { code, stderr } = await project.tmock(['merge', 'bad.ndjson', '--output', 'junit:a.xml']);
    assert.match(stderr, /^tmock: Cannot read bad\.ndjson:3: the line is not JSON/);
    assert.deepEqual([code, existsSync(project.path('a.xml'))], [2, false]);
  });
});

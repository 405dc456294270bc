import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, test } from 'tmock';
import { Project } from '../support/project.ts';
import { ran, testFile, Watching } from './watching.ts';

const LONG = { timeout: 60_000 };
const FILES = {
  'cart.test.js': `${testFile('adds')} test('breaks', () => { throw new Error('no'); });`,
  'io/disk.test.js': testFile('reads'),
};

describe('Watch keys', () => {
  test('choose what runs', LONG, async () => {
    const project = new Project(FILES);
    const watching = new Watching(project);
    assert.match(await watching.rest(), /2 passed, 1 failed/);
    assert.match(await watching.press('f\n'), /RERUN 1 file: the failed tests.*\n0 passed, 1 failed/s);
    assert.match(await watching.press('h\n'), /^\s+a +run all tests/);

    assert.deepEqual(ran(await watching.press('p io/\n')), ['reads']);
    assert.match(await watching.press('\n'), /ran<reads>.*Filtered by path \/io\/\//s);
    assert.match(await watching.press('f\n'), /No test has failed/);
    assert.match(await watching.press('p (\n'), /No test file matches/);
    assert.match(await watching.press('p\n'), /2 passed, 1 failed/);

    assert.deepEqual(ran(await watching.press('t addx\x7fs\n')), ['adds']);
    // The filter selects nothing in the file that changed, and that is no failure.
    project.write({ 'io/disk.test.js': testFile('reads', '//') });
    assert.match(await watching.rest(), /0 passed, 0 failed/);
    assert.match(await watching.press('t [\n'), /No tests match/);
    assert.match(await watching.press('a\n'), /2 passed, 1 failed\n\n1 file failing/);
  });

  test('update snapshots for one run', LONG, async () => {
    const head = "import { expect } from 'tmock/compat'; import { n } from './n.js';";
    const project = new Project({
      'n.js': 'export const n = 1;',
      'file.test.js': testFile('file', head, 'expect(n).toMatchSnapshot();'),
      'inline.test.js': testFile('inline', head, 'expect(n).toMatchInlineSnapshot(`1`);'),
    });
    const watching = new Watching(project);
    assert.deepEqual(ran(await watching.rest()), ['file', 'inline']);
    project.write({ 'n.js': 'export const n = 22;' });
    assert.match(await watching.rest(), /2 files failing/);
    assert.match(await watching.press('u'), /Nothing failing/);
    assert.match(project.read('__snapshots__/file.test.js.snap'), /`22`/);
    assert.match(project.read('inline.test.js'), /`22`/);
    project.write({ 'n.js': 'export const n = 333;' });
    assert.match(await watching.rest(), /2 files failing/);
  });

  test('are not needed: it outlives its input, and ends on a signal', LONG, async () => {
    const project = new Project();
    const watching = new Watching(project);
    watching.child.stdin.end();
    assert.match(await watching.rest(), /No test files were found/);
    project.write({ 'a.test.js': testFile('a') });
    const output = await watching.rest();
    assert.match(output, /1 passed, 0 failed\n\nNothing failing\. Waiting for changes\.\n$/);
    assert.ok(!output.includes('\x1b'));
    watching.child.kill('SIGTERM');
    assert.equal((await watching.ended).code, 143);
  });

  test('stop a run that is under way', LONG, async () => {
    const project = new Project({ 'a.test.js': testFile('a', '', 'await new Promise((r) => setTimeout(r, 1e6));') });
    const watching = new Watching(project, ['watch', '--timeout=0']);
    await once(watching.child.stdout, 'data');
    assert.equal(await watching.quit(), 130);
  });
});

describe('Watch output', () => {
  test('leaves stdout to a reporter that is parsed', LONG, async () => {
    const watching = new Watching(new Project(FILES), ['watch', '--reporter=ndjson']);
    await watching.rest();
    await watching.press('a');
    await watching.quit();
    const lines = (await watching.ended).stdout.trim().split('\n');
    assert.equal(lines.filter((line) => JSON.parse(line).type === 'runEnd').length, 2);
  });

  test('ends when its reader has gone', LONG, async () => {
    const watching = new Watching(new Project(FILES));
    watching.child.stdout.destroy();
    const { code, stderr } = await watching.ended;
    assert.notEqual(code, 0);
    assert.equal(stderr, '');
  });

  test('refuses what cannot be watched', LONG, async () => {
    const project = new Project(FILES);
    for (const [argument, message] of [
      ['--repeat=-1', /endless --repeat/],
      ['nowhere', /no file or folder "nowhere"/],
    ] as const) {
      const { code, stderr } = await project.tmock(['watch', argument]);
      assert.equal(code, 2);
      assert.match(stderr, message);
    }
  });
});

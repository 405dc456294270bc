import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { BLOCK } from '../../support/project.ts';
import { mochaProject, orderOf } from './support.ts';

const SUITE = {
  'test/_common.js': 'global.state = { dirty: false }; beforeEach(function () { this.isSetUp = true; });',
  'test/a.js': `console.log('loading a'); describe('A', () => {
    it('IsSetUp', function () { if (!this.isSetUp) throw 1; }); it('Dirties', () => { state.dirty = true; }); });`,
  'test/b.js': "describe('B', () => { it('NeedsClean', () => { if (state.dirty) throw new Error('dirty'); }); });",
};

/** Fails unless each file's events lie between one start and one end of it. */
function assertWellFormed(events) {
  const open = new Set();
  for (const { type, file, test } of events)
    if (type === 'fileStart') assert.ok(!open.has(file) && open.add(file));
    else if (type === 'fileEnd') assert.ok(open.delete(file));
    else if (file ?? test) assert.ok(open.has(file ?? test.file), `${type} outside ${file ?? test.file}`);
  assert.equal(open.size, 0);
}

describe('SharedRuntime', () => {
  test('ServesRepeatsRerunsAndBisect', async () => {
    const project = mochaProject(SUITE);
    const { events, stderr, stdout } = await project.run(['--repeat', '2', '--workers', '2']);
    const once = ['test/a.js::A.IsSetUp', 'test/a.js::A.Dirties', 'test/b.js::B.NeedsClean'];
    assert.deepEqual(orderOf(events), [...once, ...once]);
    assertWellFormed(events);
    assert.equal(events.find(({ type }) => type === 'output').file, 'test/a.js');
    assert.match(stderr, /3 files share one runtime and its root hooks, as under Mocha/);
    assert.match(stdout, /run --also-load \. test\/b\.js/);

    assert.deepEqual((await project.run(['--failed'])).verdicts, { 'B.NeedsClean': 'passed' });
    assert.deepEqual((await project.run(['--also-load', '.', 'test/b.js'])).verdicts, { 'B.NeedsClean': 'passed' });
    assert.match((await project.tmock(['bisect', 'B.NeedsClean'])).stdout, /A\.Dirties/);
  });

  test('IsDividedIntoShardsThatMerge', async () => {
    const project = mochaProject(SUITE);
    const ids = [];
    for (const part of [1, 2]) {
      const run = await project.run([
        '--shard',
        `${part}/2`,
        '--shard-by',
        'test',
        '--filter',
        '-*Dirties',
        '--output',
        `ndjson:${part}.nd`,
      ]);
      ids.push(orderOf(run.events));
    }
    assert.deepEqual(ids.sort(), [['test/a.js::A.IsSetUp'], ['test/b.js::B.NeedsClean']]);
    assert.match((await project.tmock(['merge', '1.nd', '2.nd'])).stdout, /^2 passed, 0 failed$/m);
  });

  test('LosesOneTestOrOneFileToAFault', async () => {
    const { verdicts, events } = await mochaProject({
      'test/_common.js': SUITE['test/_common.js'],
      'test/a.js': `describe('A', () => { it('Hangs', () => { ${BLOCK} }).timeout(1); it('GoesOn', function () { if (!this.isSetUp) throw 1; }); });`,
      'test/b.js': "it('Unseen', () => {}); throw new Error('broken');",
      'test/c.js': "process.kill(process.pid, 'SIGKILL');",
      'test/d.js':
        "describe('D', () => { it('Aborts', () => process.abort()); it('GoesOn', () => { process.on('exit', () => { throw 1; }); }); });",
    }).run();
    assert.deepEqual(verdicts, {
      ...{ 'A.Hangs': 'failed', 'A.GoesOn': 'passed', 'D.Aborts': 'failed', 'D.GoesOn': 'passed' },
      ...{ 'test/b.js': 'failed', 'test/c.js': 'failed', 'test/d.js': 'failed' },
    });
    assertWellFormed(events);
  });

  test('LeavesOutFilesThatAreNotMochas', async () => {
    const alone = "test('IsAlone', () => { if (globalThis.state) throw 1; });";
    const { verdicts, events } = await mochaProject({
      'test/_common.js': SUITE['test/_common.js'],
      'test/directive.js': `// @tmock isolate=process\n${alone.replace('test', 'it')}`,
      'test/imports.mjs': `import { test } from 'tmock'; ${alone}`,
      'test/mocks.js': `const { expectExit, exitedWithCode, expectEq } = require('tmock');
        it('Dies', () => expectExit(() => process.exit(state ? 3 : 4), exitedWithCode(3))).timeout(0); it('Expects', () => { expectEq(1, 2); });`,
      'test/requires.js': `const { test } = require('tmock'); ${alone}`,
      'test/vitest.mjs': `import { test } from 'vitest'; ${alone}`,
    }).run();
    const apart = ['directive', 'imports', 'requires', 'vitest'].map((name) => [`${name}.IsAlone`, 'passed']);
    assert.deepEqual(verdicts, { ...Object.fromEntries(apart), 'mocks.Dies': 'passed', 'mocks.Expects': 'failed' });
    assertWellFormed(events);
  });

  test('GivesWayToParallel', async () => {
    const project = mochaProject(
      {
        'fixtures.js': "exports.mochaGlobalSetup = () => require('node:fs').appendFileSync('log', 'once');",
        'test/a.js': "beforeEach(() => { throw 1; }); it('T', () => {});",
        'test/b.js': "it('T', () => {});",
        'test/c.js': "require('tmock').test('T', () => {});",
      },
      'mocha --parallel -r ./fixtures',
    );
    assert.deepEqual((await project.run()).verdicts, { 'a.T': 'failed', 'b.T': 'passed', 'c.T': 'passed' });
    assert.equal(project.read('log'), 'once');
  });
});

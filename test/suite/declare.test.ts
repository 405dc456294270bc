import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { describe, test } from 'tmock';
import { eachTitle } from '../../src/suite/each-title.ts';
import { BLOCK, Project, runProject } from '../support/project.ts';

const HEADER =
  "import assert from 'node:assert/strict';\nimport { afterAll, afterEach, beforeAll, beforeEach, currentTest, describe, it, skip, test } from 'tmock';\n";

const printed = (events) => events.flatMap((event) => (event.type === 'output' ? event.text.trim() : []));

describe('Declaring', () => {
  test('NamesTestsAndKeepsThemApart', async () => {
    const { events } = await runProject({
      'cart.unit.test.js': `${HEADER}
        test('Top', () => {});
        describe('A', async () => {
          await new Promise((resolve) => setTimeout(resolve, 20));
          it('Late', () => {});
          describe(class Inner {}, async () => { await null; test('Same', () => {}); test('Same', () => {}); });
        });
        describe('B', async () => { await null; test('Early', () => {}); });
        describe.each(['x', 'y'])('Row %s', (letter) => test.each([{ n: 1 }])('has $n', ({ n }) => assert.ok(letter + n)));`,
    });
    const tests = events.filter(({ type }) => type === 'testEnd').map(({ test }) => test);
    assert.deepEqual(
      tests.map(({ suite, name }) => `${suite}|${name}`),
      ['cart|Top', 'A|Late', 'A.Inner|Same', 'A.Inner|Same', 'B|Early', 'Row x|has 1', 'Row y|has 1'],
    );
    assert.equal(new Set(tests.map(({ id }) => id)).size, tests.length);
  });

  test('FormatsTheTitlesOfRows', () => {
    assert.equal(eachTitle('%s+%i=%j, %# 100%%, %d', ['a', 1.5, { b: [1] }], 3), 'a+1={"b":[1]}, 3 100%, %d');
    assert.equal(eachTitle('$a.b costs $5 $other', [{ a: { b: '$a %s' } }], 0), '$a %s costs $5 $other');
  });

  test('RunsHooksInOrder', async () => {
    const hooks = (name: string) =>
      ['beforeAll', 'beforeEach', 'afterEach', 'afterAll']
        .map((hook) => `${hook}(() => console.log('${hook} ${name}'));`)
        .join('');
    const { events } = await runProject({
      'order.test.js': `${HEADER}${hooks('file')}
        describe('A', () => { ${hooks('A')}
          test('T', (t) => { t.onCleanup(() => console.log('first')); t.onCleanup(() => console.log('second')); throw new Error('no'); });
        });
        describe('Idle', () => { ${hooks('Idle')} test.skip('T', () => {}); });`,
    });
    assert.equal(
      printed(events).join(', '),
      'beforeAll file, beforeAll A, beforeEach file, beforeEach A, afterEach A, afterEach file, second, first, afterAll A, afterAll file',
    );
  });

  test('SkipsInEveryWay', async () => {
    const project = new Project({
      's.test.js': `${HEADER}const no = () => { throw new Error('ran'); };
        test.skip('Skip', no); test.skipIf(true)('If', no); test.skipIf(false)('IfNot', () => {}); test.todo('Todo');
        test('Option', { skip: 'why' }, no); test('DISABLED_Off', no);
        test('Inside', () => { skip('later'); no(); });
        test('FailedFirst', () => { try { process.exit(0); } catch {} skip(); });
        describe('DISABLED_Suite', () => test('T', no));
        describe.skip('Skipped', () => test('T', { skip: false }, no));
        describe('All', () => { beforeAll(() => skip('no db')); test('T', no); });
        describe('Each', () => { beforeEach(() => skip()); test('T', no); });`,
      'top.test.js': `${HEADER}test('T', () => { throw 1; }); skip('not here');`,
    });
    const { verdicts, stdout } = await project.run();
    const having = (status: string) =>
      Object.keys(verdicts)
        .filter((name) => verdicts[name] === status)
        .sort();
    assert.deepEqual(having('skipped'), [
      'All.T',
      'Each.T',
      'Skipped.T',
      's.If',
      's.Inside',
      's.Option',
      's.Skip',
      'top.T',
    ]);
    assert.deepEqual([having('disabled'), having('todo')], [['DISABLED_Suite.T', 's.DISABLED_Off'], ['s.Todo']]);
    assert.ok(stdout.endsWith('\n1 passed, 1 failed, 11 skipped\n'), stdout);

    const also = await project.run(['--also-run-disabled', '--filter', '*DISABLED_*']);
    assert.deepEqual(also.verdicts, { 's.DISABLED_Off': 'failed', 'DISABLED_Suite.T': 'failed' });
  });

  test('FocusesOnOnlyUnlessThatIsForbidden', async () => {
    const project = new Project({
      'o.test.js': `${HEADER}describe.only('A', () => test('T', () => {})); test('Other', () => {});`,
    });
    const [free, inCi] = await Promise.all([project.run(), project.run([], { CI: 'true' })]);
    assert.deepEqual([free.code, free.verdicts], [0, { 'A.T': 'passed', 'o.Other': 'skipped' }]);
    assert.equal(inCi.code, 1);
    assert.match(inCi.messages['o.test.js'], /"A" is marked \.only/);
  });

  test('GivesATestItsContext', async () => {
    const { verdicts, events } = await runProject(
      {
        'dir/c.test.js': `${HEADER}import fs from 'node:fs';
        describe('S', () => {
          test('T', async (t) => {
            await null;
            assert.equal(currentTest(), t);
            assert.deepEqual([t.suite, t.name, t.fullName, t.file, t.iteration, t.seed], ['S', 'T', 'S.T', 'dir/c.test.js', 0, 42]);
            fs.writeFileSync(t.tmpDir() + '/file', '');
            console.log(t.tmpDir());
          });
          test('Aborts', { timeout: 20 }, ({ signal }) => new Promise(() => { signal.onabort = () => console.log(signal.reason.name); }));
          test('Dies', { timeout: 20 }, (t) => { console.log(t.tmpDir()); ${BLOCK} });
        });`,
      },
      ['--seed', '42'],
    );
    const [folder, reason, ofTheDead] = printed(events);
    assert.deepEqual([verdicts['S.T'], reason], ['passed', 'TimeoutError']);
    assert.deepEqual(
      [folder, ofTheDead].map((path) => /tmock-/.test(path) && existsSync(path)),
      [false, false],
    );
    assert.match(folder + ofTheDead, /tmock-.*tmock-/);
  });

  test('RefusesWhatWouldNeverRun', async () => {
    const mistakes = {
      "test('T')": /has no body/,
      "test('T', { timeOut: 1 }, () => {})": /has no option "timeOut"/,
      "test('T', { timeout: -1 }, () => {})": /must be a number of milliseconds/,
      "test('T', function* () {})": /generator function/,
      "test.each([])('T', () => {})": /was given no rows/,
      'beforeEach()': /wants a function/,
    };
    const files = Object.keys(mistakes).map((code, index) => [`m${index}.test.js`, HEADER + code]);
    const { messages } = await runProject(Object.fromEntries(files));
    for (const [index, wanted] of Object.values(mistakes).entries())
      assert.match(messages[`m${index}.test.js`], wanted);
  });

  test('RunsMochaStyleFilesWithGlobals', async () => {
    const { verdicts, messages } = await runProject(
      {
        'm.test.cjs': `const assert = require('assert');
        describe('M', function () {
          before('named', function (done) { this.shared = 1; setTimeout(done, 1); });
          it('Done', function (done) { assert.equal(this.shared, 1); setTimeout(done, 1); });
          it('DoneWithError', (done) => setTimeout(() => done(new Error('handed')), 1));
          it('DoneTwice', (done) => { done(); done(); });
          it('ThrowsAfterDone', (done) => { done(); throw new Error('after'); });
          it('ThrowsInCallback', (done) => setTimeout(() => { assert.equal(1, 2); done(); }, 1));
          it('NeverDone', function (done) { this.timeout(20); });
          it('Chained', (done) => {}).timeout(30);
          it('Skips', function () { this.skip(); });
          it('Pending');
          it('Destructures', ({ name }) => assert.equal(name, 'Destructures'));
          it.each([[1]])('Row %i', (n, done) => done());
          context('Inner', function () { this.timeout(40); specify('Inherits', function (done) { assert.equal(this.shared, 1); }); });
        });`,
      },
      ['--globals', '--timeout', '60000'],
    );
    const passed = Object.keys(verdicts).filter((name) => verdicts[name] === 'passed');
    assert.deepEqual(passed, ['M.Done', 'M.Destructures', 'M.Row 1']);
    assert.deepEqual([verdicts['M.Skips'], verdicts['M.Pending']], ['skipped', 'todo']);
    const wanted = {
      DoneWithError: /handed/,
      DoneTwice: /more than once/,
      ThrowsAfterDone: /after/,
      ThrowsInCallback: /^Uncaught[^\n]*\n$/,
      NeverDone: /20 ms/,
      Chained: /30 ms/,
      'Inner.Inherits': /^The test timed out after 40 ms/,
    };
    for (const [name, message] of Object.entries(wanted)) assert.match(messages[`M.${name}`] ?? name, message);
  });
});

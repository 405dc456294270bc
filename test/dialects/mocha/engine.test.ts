import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../../support/golden.ts';
import { BEHAVIOUR } from './behaviour.ts';
import { mochaProject } from './support.ts';

describe('MochaEngine', () => {
  test('GivesMochasVerdicts', async () => {
    const { verdicts, messages } = await mochaProject(BEHAVIOUR).run();
    const wanted = Object.keys(verdicts).map((name) => [
      name,
      /\.(passed|failed|skipped|todo):/.exec(name)?.[1] ?? 'failed',
    ]);
    assert.deepEqual(verdicts, Object.fromEntries(wanted));
    assert.equal(wanted.length, 45);
    assertGolden(
      'mocha/messages.txt',
      Object.entries(messages)
        .map(([name, text]) => `${name}\n${text}`)
        .join('\n'),
    );
  });

  test('WarnsOfARejectionUnlessTheSuiteListensForIt', async () => {
    const leaves = `(done) => { Promise.reject(new Error('left')); setTimeout(done, 5); }`;
    const { verdicts, events } = await mochaProject({
      'test/a.js': `it('Warns', ${leaves});
        describe('Strict', () => { before(() => process.on('unhandledRejection', (error) => { throw error; })); it('Fails', ${leaves}); });`,
    }).run();
    assert.deepEqual(verdicts, { 'a.Warns': 'passed', 'Strict.Fails': 'failed' });
    const warnings = events.filter(({ level }) => level === 'warning').map(({ test, text }) => [test.name, text]);
    assert.deepEqual(warnings, [['Warns', 'Unhandled rejection: Error: left']]);
  });

  test('FollowsOnlyAcrossFiles', async () => {
    const project = mochaProject({
      'test/a.js': "describe('A', () => { before(() => process.exit(1)); it('out', () => {}); });",
      'test/b.js': `describe.only('B', () => { it('out', () => {}); describe('C', () => { it.only('in', () => {});
        describe.only('D', () => { it('out', () => {}); }); }); }); describe.only('E', () => { it('in', () => {}); });`,
    });
    const { verdicts } = await project.run();
    assert.deepEqual(verdicts, {
      'A.out': 'skipped',
      'B.out': 'skipped',
      'B.C.in': 'passed',
      'B.C.D.out': 'skipped',
      'E.in': 'passed',
    });
    const forbidden = await project.run(['test/b.js', '--forbid-only']);
    assert.match(forbidden.messages['test/b.js'], /"B" is marked \.only/);
  });

  test('RunsPluginsAndChecksWhatItIsToldTo', async () => {
    const flags =
      '--require ./plugin.mjs --delay --check-leaks --global ok* --async-only --forbid-pending -u tdd -i -g Out';
    const project = mochaProject(
      {
        'plugin.mjs': `import fs from 'node:fs'; const log = (text) => fs.appendFileSync('log', text + ', ');
          export function mochaGlobalSetup() { this.port = 1; log('setup'); }
          export function mochaGlobalTeardown() { log('teardown ' + this.port); }
          export const mochaHooks = async () => ({ beforeAll: [() => log('all')], afterEach() { log(this.currentTest.title); } });`,
        'test/a.js': `setTimeout(() => { suite('S', () => {
            test('Leaks', async () => { leaked = 1; }); test('Allowed', async () => { okay = 1; });
            test('Sync', () => {}); test('Pending'); test('Out', () => {});
          }); run(); }, 20);`,
        'test/b.js': '',
      },
      `mocha ${flags.replace('ok*', "'ok*'")} --exit`,
    );
    const { verdicts, messages, events } = await project.run();
    assert.deepEqual(verdicts, {
      'S.Leaks': 'failed',
      'S.Allowed': 'passed',
      'S.Sync': 'failed',
      'S.Pending': 'failed',
    });
    assert.equal(project.read('log'), 'setup, all, Leaks, Allowed, Sync, teardown 1, ');
    assert.equal(events.find(({ type }) => type === 'testEnd').test.file, 'test/a.js');
    assertGolden('mocha/checks.txt', Object.values(messages).join('\n'));
  });

  test('HasTheExportsAndQunitInterfaces', async () => {
    const project = mochaProject({
      'test/e.js':
        'module.exports = { S: { before() { this.n = 1; }, Inner: { T() { if (this.n !== 1) throw 1; } } } };',
    });
    assert.deepEqual((await project.run([], { MOCHA_OPTIONS: '--ui exports' })).verdicts, { 'S.Inner.T': 'passed' });
    project.write({ 'test/e.js': "suite('A'); test('T', () => {}); suite('B'); test('T', () => {});" });
    assert.deepEqual((await project.run([], { MOCHA_OPTIONS: '--ui qunit' })).verdicts, {
      'A.T': 'passed',
      'B.T': 'passed',
    });
  });
});

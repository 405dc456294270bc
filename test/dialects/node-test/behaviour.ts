const ESM = `import assert from 'node:assert'; import { setTimeout as sleep } from 'node:timers/promises';
  import test, { after, afterEach, before, beforeEach, describe, it, mock } from 'node:test';\n`;

/** Files for `node --test`. The suite runs them under that too, and compares. */
export const BEHAVIOUR = {
  'bodies.test.mjs': `${ESM}
    test('throws', () => assert.fail('oops'));
    test('rejects', async () => { throw 'text'; });
    test('calls done', (t, done) => void setTimeout(done, 1));
    test('gives done an error', (t, done) => done(new Error('given')));
    test('takes done and is async', async (t, done) => done());
    test('throws in a callback', (t, done) => void setTimeout(() => { throw new Error('late'); }));
    test('times out', { timeout: 5 }, (t) => sleep(5000, 0, { signal: t.signal }));
    test('is aborted', { signal: AbortSignal.abort() }, () => {});
    test(function byItsFunction() {});
    test('has no body');
    test('imports what is not built', () => import('unbuilt'));
    test.skip('is skipped', () => assert.fail());
    test('skips itself', (t) => { t.skip('why'); });
    test.todo('is to do', () => assert.fail());
    test('marks itself to do', (t) => { t.todo(); assert.fail(); });
    test.only('shuts nothing out', () => {});
    test('knows itself', function (t) { assert.deepEqual([this, t.name, t.signal.aborted], [t, 'knows itself', false]); });`,
  'plan.test.mjs': `${ESM}
    test('is met', async (t) => { t.plan(2); t.assert.ok(1); await t.test('by a subtest'); });
    test('is missed', { plan: 2 }, (t) => { t.assert.equal(1, 1); assert.ok(1); });
    test('is passed', (t) => { t.plan(0); t.assert.ok(1); });`,
  'subtests.test.mjs': `${ESM}
    test('parent', async (t) => {
      await t.test('passes', () => {});
      await t.test('middle', (t) => t.test('fails', () => assert.fail('deep')));
      await it('comes from the module', () => {});
    });
    test('forgives', async (t) => { await t.test('what is to do', { todo: true }, () => assert.fail()); });
    test('does not wait', (t) => { t.test('slow', () => sleep(30)); });
    test('needs no wait', (t) => { t.test('quick', () => {}); });
    test('hooks', async (t) => {
      const log = [];
      t.before(() => log.push('before')); t.beforeEach((t) => log.push(t.name)); t.afterEach(() => log.push('after'));
      await t.test('a'); await t.test('b');
      assert.deepEqual(log, ['before', 'a', 'after', 'b', 'after']);
    });
    test('fails in after', (t) => t.after(() => assert.fail('after')));
    test('at once', { concurrency: true }, async (t) => {
      let release;
      await Promise.all([t.test('waits', () => new Promise((r) => { release = r; })), t.test('releases', async () => { await sleep(1); release(); })]);
    });`,
  'suites.test.mjs': `${ESM}const log = [];
    before(() => log.push('root'));
    assert.deepEqual(log, ['root']);
    describe('outer', () => {
      beforeEach(() => log.push('outer each')); afterEach(() => log.push('outer done')); after(() => log.push('end'));
      describe('inner', async () => {
        await null;
        beforeEach(() => log.push('inner each')); afterEach(() => log.push('inner done'));
        it('runs first', () => {});
      });
    });
    it('saw the order', () => assert.deepEqual(log, ['root', 'outer each', 'inner each', 'inner done', 'outer done', 'end']));
    describe('before', () => { before(() => assert.fail('before')); it('is cancelled', () => {}); });
    describe('beforeEach', () => { beforeEach(() => assert.fail('each')); it('fails', () => {}); it('fails too', () => {}); });
    describe('after', () => { after(() => assert.fail('after')); it('passes', () => {}); });
    describe('body', () => { it('is cancelled', () => {}); throw new Error('body'); });
    describe('after in before', () => { let ran; before(() => after(() => { ran = true; })); it('has run', () => assert.ok(ran)); });
    describe.skip('skipped', () => { it('is not declared', () => {}); });`,
  'mocks.test.mjs': `${ESM}const clock = { hour: () => 9 };
    test('mocks', (t) => { t.mock.method(clock, 'hour', () => 23); assert.deepEqual([clock.hour(), clock.hour.mock.callCount()], [23, 1]); });
    test('restores', () => assert.equal(clock.hour(), 9));
    test('has timers', (t) => {
      t.mock.timers.enable({ apis: ['setTimeout', 'Date'], now: 5 });
      const fired = mock.fn();
      setTimeout(fired, 1e6); t.mock.timers.tick(1e6);
      assert.deepEqual([fired.mock.callCount(), Date.now()], [1, 1e6 + 5]);
    });
    test('has time again', () => sleep(1));`,
  'awaits.test.mjs': `${ESM}let state = 'open';
    await test('runs before the rest of its file', () => assert.equal(state, 'open'));
    state = 'closed';
    await test('runs after it', () => assert.equal(state, 'open'));
    setTimeout(() => test('is declared late', () => assert.fail('late')), 30);`,
  'test/script.cjs': "require('node:assert').equal(require.main, module);",
  'test/exit-code.cjs':
    "require('node:test')('sets it', () => { process.on('exit', () => { process.exitCode = 1; }); });",
  'node_modules/unbuilt/package.json': '{ "exports": { "import": "./dist.mjs", "require": "./index.js" } }',
  'node_modules/unbuilt/index.js': '',
  'other.js': 'throw new Error("This is no test.");',
};

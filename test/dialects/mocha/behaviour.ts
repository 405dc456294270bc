/** Files for Mocha. The first word of each test's title is the verdict that Mocha gives it, or would if it got there. */
export const BEHAVIOUR = {
  'test/_setup.js': `global.assert = require('node:assert'); global.order = [];
    before(function () { this.fromRoot = 1; order.push('root before'); });
    afterEach(function () { global.last = [this.currentTest.title, this.currentTest.state, this.currentTest.err?.message]; });`,
  'test/context.js': `describe('this', function () {
      this.timeout('3s');
      this.ctx.fromSuite = 2;
      it('passed: follows root tests of later files', () => assert.deepEqual(order, ['root before', 'root test']));
      it('passed: inherits', function () { assert.deepEqual([this.fromRoot, this.fromSuite, this.timeout(), this.slow(), this.retries()], [1, 2, 3000, 75, -1]); });
      it('passed: knows itself', function () {
        assert.equal(this.test, this.runnable());
        assert.deepEqual([this.test.type, this.test.file, this.test.parent.parent.root], ['test', __filename, true]);
        assert.deepEqual(this.test.titlePath(), ['this', 'passed: knows itself']);
      });
      it('failed: throws', () => { throw new Error('oops'); });
      it('passed: afterEach saw that', () => assert.deepEqual(last, ['failed: throws', 'failed', 'oops']));
      it('skipped: skips', function () { this.skip(); });
      it('skipped: skips later', function (done) { setTimeout(() => this.skip()); });
      it('skipped: skips in a promise', async function () { await null; this.skip(); });
      it('todo: has no body');
      it('passed: DISABLED_ means nothing', () => {});
      it('failed: is slow', (done) => void setTimeout(done, 200)).timeout(10);
      it('failed: lowers its limit', function (done) { this.timeout(10); setTimeout(done, 200); });
      it('passed: lifts its limit', function (done) { this.timeout(0); setTimeout(done, 50); }).timeout(10);
      it('passed: at the third try', function () { this.retries(2); assert.equal(this.test.currentRetry(), 2); });
    });`,
  'test/done.js': `it('passed: root test', () => void order.push('root test'));
    describe('done', () => {
      it('failed: with text', (done) => done('text'));
      it('failed: and a promise', async (done) => { await null; done(); });
      it('passed: at once in an async function', async (done) => done());
      it('passed: then a throw', (done) => { done(); throw new Error('ignored'); });
      it('failed: twice', (done) => { done(); done(); });
      it('failed: rejects with nothing', () => Promise.reject());
      it('failed: throws in a callback', (done) => void setTimeout(() => { throw new Error('late'); }));
      it('passed: leaves a rejection', (done) => { Promise.reject(new Error('left')); setTimeout(done, 5); });
      it('failed: listens too', (done) => { process.once('uncaughtException', () => {}); setTimeout(() => { throw new Error('heard'); }); });
      it('passed: takes the listener away', (done) => {
        const [own] = process.listeners('uncaughtException');
        process.removeListener('uncaughtException', own).once('uncaughtException', () => { process.on('uncaughtException', own); done(); });
        setTimeout(() => { throw new Error('wanted'); });
      });
      describe('a server', () => {
        let timer, job;
        before(() => { timer = setInterval(() => { const next = job; job = undefined; next?.(); }, 1); });
        after(() => clearInterval(timer));
        it('failed: answers for its error', (done) => { job = () => assert.fail('in the server'); });
      });
    });`,
  'test/hooks.js': `const log = [];
    describe('hooks', () => {
      describe('order', () => {
        beforeEach(() => { log.push('outer'); process.nextTick(() => log.push('tick')); });
        describe('inner', () => { it('passed: comes second', () => assert.deepEqual(log.splice(0), ['outer', 'tick'])); });
        it('passed: comes first', () => { setImmediate(() => log.splice(0)); });
      });
      describe('before', () => {
        before(() => { throw new Error('no'); });
        after(() => log.push('after'));
        it('skipped: a', () => {});
      });
      describe('beforeEach', () => {
        beforeEach(() => { log.push('try'); throw new Error('no'); });
        afterEach(() => log.push('outer afterEach'));
        describe('inner', function () {
          this.retries(2);
          afterEach(() => log.push('inner afterEach'));
          it('failed: its hook', () => {});
        });
        describe('next', () => { it('skipped: b', () => {}); });
      });
      describe('afterEach', () => {
        afterEach(() => { throw new Error('no'); });
        afterEach(() => log.push('second afterEach'));
        it('passed: before its hook', () => {});
        it('skipped: c', () => {});
      });
      describe('log', () => { it('passed: d', () => assert.deepEqual(log, ['after', 'try', 'outer afterEach'])); });
      describe('skip in before', () => {
        before(function () { this.skip(); });
        it('skipped: e', () => assert.fail());
        describe('inner', () => { it('skipped: f', () => assert.fail()); });
      });
      describe('skip in beforeEach', () => {
        beforeEach(function () { if (this.currentTest.title.startsWith('skipped')) this.skip(); });
        it('skipped: g', () => assert.fail());
        it('passed: h', () => {});
      });
      describe('error()', () => {
        afterEach(function () { this.test.error(new Error('passed on')); });
        it('failed: through its hook', () => {});
      });
      describe.skip('skipped', () => { before(() => assert.fail()); it('skipped: i', () => assert.fail()); });
    });`,
  'test/late.js': `const { describe: suite, Test } = require('mocha');
    suite('late', function () {
      before(async () => {
        await null;
        this.addTest(new Test('passed: added by a hook', () => {}));
        describe('rows', () => { it('failed: declared by a hook', () => assert.fail()); });
      });
      it('passed: is there from the start', () => {});
    });`,
};

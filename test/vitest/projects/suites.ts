const IMPORTS = `import { afterAll, afterEach, aroundAll, aroundEach, beforeAll, beforeEach, describe, expect, inject, test } from 'vitest';
  const pause = (ms) => new Promise((done) => setTimeout(done, ms));`;

/** What a test file can declare. A test whose name starts with "Fails" must fail, and every other must pass. */
export const SUITES = {
  'vitest.config.js': `export default { test: {
    provide: { currency: 'EUR' }, globalSetup: 'provide.js', hookTimeout: 60000, maxConcurrency: 2,
    tags: [{ name: 'flaky', retry: 2 }], expect: { poll: { timeout: 30, interval: 5 } },
  } };`,
  'provide.js': `export default ({ provide }) => { provide('port', 80); process.env.FROM_SETUP = 'yes'; };`,
  'around.test.js': `${IMPORTS}
    import { AsyncLocalStorage } from 'node:async_hooks';
    const [store, log] = [new AsyncLocalStorage(), []];
    describe('Around', () => {
      beforeAll(() => { log.push('beforeAll ' + store.getStore()); return () => log.push('cleanup'); });
      aroundAll(async (run) => { log.push('all in'); await store.run('suite', run); log.push('all out'); });
      beforeEach(() => void log.push('beforeEach ' + store.getStore()));
      aroundEach(async (run) => { log.push('outer in'); await store.run(store.getStore() + '+test', run); log.push('outer out'); });
      afterEach(() => void log.push('afterEach'));
      afterAll(() => void log.push('afterAll ' + store.getStore()));
      describe('Inner', () => {
        aroundEach(async (run, { task }) => { log.push('inner in ' + task.name); await run(); log.push('inner out'); });
        test('Runs', ({ onTestFinished }) => { log.push(store.getStore()); onTestFinished(() => void log.push('finished')); });
      });
    });
    test('InOrder', () => expect([store.getStore(), ...log]).toEqual([undefined, 'all in', 'beforeAll suite', 'outer in',
      'inner in Runs', 'beforeEach suite+test', 'suite+test', 'afterEach', 'finished', 'inner out', 'outer out',
      'afterAll suite', 'cleanup', 'all out']));
    describe('Forgets', () => { aroundEach(async () => {}); test('FailsUnrun', () => {}); });
    describe('Twice', () => { aroundEach(async (run) => { await run(); await run(); }); test('FailsOnce', () => {}); });
    describe('Hangs', () => { aroundEach(async (run) => { await run(); await new Promise(() => {}); }, 100); test('FailsLate', () => {}); });`,
  'fixtures.test.js': `${IMPORTS}
    const log = [];
    const shop = test.extend({
      currency: ['USD', { injected: true }], port: [0, { injected: true }], tax: [5, { injected: true }],
      db: [async ({}, use) => { log.push('open'); await use('db'); }, { scope: 'file' }],
      till: async ({ db, tax }, use) => { log.push('till'); await use(db + tax); log.push('no till'); },
    }).extend('label', ({ till }, { onCleanup }) => { onCleanup(() => log.push('no label')); return till + '!'; });
    shop('Injected', ({ currency, port, tax }) => expect([currency, port, tax, inject('port'), process.env.FROM_SETUP]).toEqual(['EUR', 80, 5, 80, 'yes']));
    describe('Hooks', () => {
      shop.beforeAll(({ db }) => void log.push('all ' + db));
      shop.aroundEach(async (run, { till }) => { await run(); log.push('around ' + till); });
      shop('Built', ({ label }) => expect(label).toBe('db5!'));
    });
    test('InOrder', () => expect(log).toEqual(['open', 'all db', 'till', 'no label', 'around db5', 'no till']));
    describe('Outer', () => {
      shop.override({ tax: 7 });
      describe('Inner', () => {
        shop.override('till', ({ till }) => till + '?');
        shop('BuildsOnBoth', ({ till }) => expect(till).toBe('db7?'));
      });
      test.extend({ tax: 1 })('OtherTestKeepsItsOwn', ({ tax }) => expect(tax).toBe(1));
    });`,
  'later.test.js': `${IMPORTS}\ndescribe.todo('Later');`,
  'tree.test.js': `${IMPORTS}
    const log = [];
    describe('a', () => { log.push('a'); describe('b', async () => { await pause(1); log.push('b'); test('x', { unknown: 1 }, () => {}); }); });
    describe('c', () => { log.push('c'); test('DepthFirst', () => expect(log).toEqual(['a', 'b', 'c'])); });
    describe.todo('Later');
    process.on('unhandledRejection', (reason) => log.push(reason));
    test('HearsARejection', async () => { Promise.reject('heard'); await expect.poll(() => log, { timeout: 5000 }).toContain('heard'); });
    test('DISABLED_Runs', { retry: 1 }, ({ task }) => expect(task.result.retryCount).toBe(1));
    test('FailsToResolveAFunction', () => expect(async () => 1).resolves.toBe(1));
    test('FailsToAwaitAPoll', () => void expect.poll(() => 1).toBe(1));`,
  'options.test.js': `${IMPORTS}
    const runs = { repeated: 0, third: 0, tagged: 0, matching: 0, other: 0, now: 0, most: 0 };
    test('Repeats', { repeats: 2 }, () => void runs.repeated++);
    test('FailsOnARepeat', { repeats: 4 }, () => expect(++runs.third).not.toBe(3));
    describe('Tagged', { tags: ['flaky'] }, () => test('IsRetried', () => expect(++runs.tagged).toBe(3)));
    test('RetriedIfMatching', { retry: { count: 1, delay: 5, condition: /^busy/ } }, () => { if (runs.matching++ === 0) throw new Error('busy'); });
    test('FailsIfNotMatching', { retry: { count: 1, condition: /^busy/ } }, () => { if (runs.other++ === 0) throw new Error('broken'); });
    for (const name of 'abc') test.concurrent(name, async () => { runs.most = Math.max(runs.most, ++runs.now); await pause(20); runs.now--; });
    test('DeclaresALateHook', () => void beforeEach(() => expect.unreachable()));
    const order = [];
    describe.shuffle('Shuffled', () => { for (let n = 0; n < 14; n++) test('n' + n, () => void order.push(n)); });
    test('Counted', () => {
      expect([runs.repeated, runs.most]).toEqual([3, 2]);
      expect(order).not.toEqual(order.toSorted((a, b) => a - b));
    });
    describe('Slow', { timeout: 200 }, () => { beforeEach(() => pause(300)); test('HookHasItsOwnTime', () => {}); });
    test('FailsToPollInTime', () => { let reads = 0; return expect.poll(() => ++reads).toBe(15); });`,
};

/** The same for the settings that hold for a whole configuration. */
export const SEQUENCES = {
  'vitest.config.js': `export default { test: {
    sequence: { hooks: 'parallel', concurrent: true }, expect: { requireAssertions: true }, includeSource: ['src/*.js'],
    dangerouslyIgnoreUnhandledErrors: true, resolveSnapshotPath: (file, ending) => file + ending,
  } };`,
  'src/half.js': `export const half = (n) => n / 2;
    export const isTested = Boolean(import.meta.vitest);
    if (import.meta.vitest) import.meta.vitest.test('InSource', () => import.meta.vitest.expect(half(3)).toBe(1.5));`,
  'src/plain.js': 'throw new Error("This holds no test.");',
  's.test.js.snap':
    '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n\nexports[`FailsOnItsSnapshot 1`] = `1`;\n',
  's.test.js': `${IMPORTS}
    import { isTested } from './src/half.js';
    const meeting = () => { let meet; const met = new Promise((done) => { meet = done; }); return { met, meet }; };
    const [hooks, tests] = [meeting(), meeting()];
    beforeAll(() => hooks.met);
    beforeAll(() => hooks.meet());
    test('WaitsForTheNext', async ({ expect }) => expect(await tests.met).toBe(1));
    test('MeetsTheLast', ({ expect }) => { tests.meet(1); expect(isTested).toBe(false); });
    test('FailsWithoutAnAssertion', { concurrent: false }, () => {});
    test('FailsOnItsSnapshot', { concurrent: false }, () => expect(2).toMatchSnapshot());
    test('LeavesARejection', { concurrent: false }, async () => { Promise.reject(new Error('lost')); await pause(5); expect(1).toBe(1); });`,
};

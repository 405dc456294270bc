import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';

const HEADER = `import assert from 'node:assert/strict'; import fs, { existsSync } from 'node:fs'; import { createRequire } from 'node:module';
import { threadId } from 'node:worker_threads'; import { test } from 'tmock';\n`;

/** Runs the sources in their order on one worker, and gives the thread that each ran in. */
async function runInTurn(sources: string[], others = {}) {
  const files = sources.map((source, index) => [
    `f${index}.test.ts`,
    `${HEADER}${source}\ntest('Thread', () => console.log(threadId));`,
  ]);
  const { code, stdout, events } = await runProject({ ...others, ...Object.fromEntries(files) }, [
    '--workers',
    '1',
    '--timeout',
    '60000',
  ]);
  assert.equal(code, 0, stdout);
  return events.filter(({ type, test }) => type === 'output' && test?.name === 'Thread').map(({ text }) => text);
}

const aPackage = (name: string, code: string, manifest = {}) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  [`node_modules/${name}/index.js`]: code,
});

describe('Isolation', () => {
  test('GivesEachFileFreshModulesOnOneWorker', async () => {
    const source = `import { next } from './esm.js'; import cjs from './cjs.cjs'; import data from './data.json';
      import { required } from 'requirer'; import fresh from '@scope/fresh';
      test('Fresh', () => {
        const viaRequire = createRequire(import.meta.url)('./other.cjs');
        assert.deepEqual([next(), ++cjs.n, ++data.n, ++viaRequire.n, ++required(import.meta.dirname + '/third.cjs').n, ++fresh.n], [1, 1, 1, 1, 1, 1]);
      });`;
    const counter = 'module.exports = { n: 0 };';
    const threads = await runInTurn([source, source], {
      'esm.ts': 'let n = 0; export const next = () => ++n;',
      'cjs.cjs': counter,
      'other.cjs': counter,
      'third.cjs': counter,
      'data.json': '{ "n": 0 }',
      'tmock.config.json': '{ "sharedPackages": ["requirer"] }',
      ...aPackage('requirer', 'exports.required = (path) => require(path);'),
      ...aPackage('@scope/fresh', counter),
    });
    assert.equal(threads[0], threads[1]);
  });

  test('PutsSharedStateBack', async () => {
    const checks = `assert.deepEqual([globalThis.leak, [].leak, process.env.LEAK, globalThis.ticks, process.exitCode], Array(5).fill(undefined));
      for (const one of [Math.random, Date.now, fetch, performance.now, crypto.randomUUID, fs.existsSync, existsSync, console.log, process.cwd, process.stdout.write, JSON.stringify, URL.prototype.toString])
        assert.ok(!one.fake);
      assert.ok(process.env.PATH && typeof structuredClone === 'function' && !navigatorIsFake() && !process.argv.includes('leak'));
      assert.equal(process.listenerCount('leak'), 0);`;
    const source = `const navigatorIsFake = () => globalThis.navigator?.fake;
      test('Clean', async () => { await new Promise((r) => setTimeout(r, 20)); ${checks} });
      test('Dirty', () => {
        const fake = (real) => Object.assign(function (...args) { return real.apply(this, args); }, { fake: true });
        globalThis.leak = Array.prototype.leak = process.env.LEAK = '1';
        for (const [owner, key] of [[Math, 'random'], [Date, 'now'], [globalThis, 'fetch'], [performance, 'now'], [crypto, 'randomUUID'], [fs, 'existsSync'], [console, 'log'], [process, 'cwd'], [process.stdout, 'write'], [JSON, 'stringify'], [URL.prototype, 'toString']])
          owner[key] = fake(owner[key]);
        Object.defineProperty(globalThis, 'navigator', { value: { fake: true }, configurable: true });
        delete process.env.PATH; delete globalThis.structuredClone;
        process.env = { ...process.env }; process.exitCode = 3; process.argv.push('leak'); process.on('leak', () => {});
        setInterval(() => { globalThis.ticks = 1; }, 1);
      });`;
    const threads = await runInTurn([source, source]);
    assert.equal(threads[0], threads[1]);
  });

  test('ReplacesAWorkerThatCannotBeCleaned', async () => {
    const threads = await runInTurn([
      "Object.defineProperty(globalThis, 'stuck', { value: 1 });",
      "assert.ok(!('stuck' in globalThis)); Object.freeze(Math);",
      'assert.ok(!Object.isFrozen(Math));',
    ]);
    assert.equal(new Set(threads).size, 3);
  });

  test('UndoesWhatAPackageDidAsItLoaded', async () => {
    const threads = await runInTurn(
      [
        "import 'polyfill'; assert.equal(Reflect.extra + process.env.FROM_PACKAGE, 'ab');",
        'assert.deepEqual([Reflect.extra, process.env.FROM_PACKAGE], [undefined, undefined]);',
        "import 'polyfill'; assert.equal(Reflect.extra + process.env.FROM_PACKAGE, 'ab');",
        "import 'builds-on-it'; assert.equal(Reflect.extra, 'a');",
      ],
      {
        ...aPackage('polyfill', "Reflect.extra = 'a'; process.env.FROM_PACKAGE = 'b';"),
        ...aPackage('builds-on-it', "require('polyfill');"),
      },
    );
    assert.equal(new Set(threads).size, 1);
  });

  test('RunsAPackagesHooksInEveryFileOfOneWorker', async () => {
    const source = "import 'hooks'; test('Hooked', () => assert.ok(globalThis.hooked));";
    const hooks = "import { beforeEach } from 'tmock'; beforeEach(() => { globalThis.hooked = true; });";
    const threads = await runInTurn([source, source], aPackage('hooks', hooks, { type: 'module' }));
    assert.equal(threads[0], threads[1]);
  });

  test('SharesOnlyTheListedPackages', async () => {
    const names = ['plain', 'typescript', 'prettier', 'pool', 'driver', '@kit/one', 'driver-too'];
    const counter = 'let n = 0; exports.next = () => ++n; exports.Part = class Part { size() { return 1; } };';
    const source = (
      counts: number[],
    ) => `const loaded = await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));
      assert.deepEqual(loaded.map(({ next }) => next()), ${JSON.stringify(counts)});
      assert.equal(loaded[3].default.driver, loaded[4].default);
      assert.equal(new loaded[1].Part().size(), 1);
      loaded[1].Part.prototype.size = loaded[1].default.next = () => 0;`;
    const threads = await runInTurn([source([1, 1, 1, 1, 1, 1, 1]), source([1, 2, 1, 2, 2, 2, 1])], {
      ...Object.assign({}, ...names.map((name) => aPackage(name, counter))),
      ...aPackage('pool', `${counter} exports.driver = require('driver');`, { dependencies: { driver: '1' } }),
      'tmock.config.json': '{ "sharedPackages": ["pool", "@kit/*"], "freshPackages": ["prettier"] }',
    });
    assert.equal(threads[0], threads[1]);
  });

  test('LetsGoOfAFinishedFilesPackagesWhateverTheyHookedInto', async () => {
    const hooks = `const alive = module.exports = {}; const use = () => { globalThis.ran = alive; };
      setInterval(use, 1).unref(); const again = () => setTimeout(() => { use(); again(); }, 1).unref(); again();
      require('async_hooks').createHook({ init: use }).enable(); require('diagnostics_channel').subscribe('news', use);
      new (require('async_hooks').AsyncLocalStorage)().run(alive, use); process.on('warning', use);
      Object.defineProperty(require('fs'), Symbol.for('patched'), { value: alive });
      require('events').defaultMaxListeners = 99; require('util').inspect.defaultOptions.depth = 9;`;
    const threads = await runInTurn(
      [
        "import alive from 'hooks'; process._first = new WeakRef(alive);",
        `import { channel } from 'node:diagnostics_channel'; import events from 'node:events'; import { inspect } from 'node:util';
        import v8 from 'node:v8'; import vm from 'node:vm';
        test('Gone', async () => {
          channel('news').publish(1);
          await new Promise((resolve) => setTimeout(resolve, 10));
          assert.deepEqual([globalThis.ran, fs[Symbol.for('patched')], events.defaultMaxListeners, inspect.defaultOptions.depth], [undefined, undefined, 10, 2]);
          v8.setFlagsFromString('--expose-gc');
          vm.runInNewContext('gc')();
          assert.equal(process._first.deref(), undefined);
        });`,
      ],
      aPackage('hooks', hooks),
    );
    assert.equal(threads[0], threads[1]);
  });

  test('ReplacesAWorkerInWhichNodeHasImportedAModule', async () => {
    const source =
      "assert.equal(++(await Function('return imp' + 'ort(arguments[0])')(import.meta.resolve('counter'))).default.n, 1);";
    await runInTurn([source, source], aPackage('counter', 'exports.n = 0;'));
  });

  test('SeesAModuleThatATestRewrote', async () => {
    const source = (n: number) =>
      `fs.writeFileSync('made.ts', 'export default ${n};'); assert.equal((await import('./made.ts')).default, ${n});`;
    await runInTurn([source(1), source(2)]);
  });

  test('LoadsAndReportsWhileFsIsFaked', async () => {
    const source = `test('Fakes', async () => {
      const real = { ...fs };
      for (const name of ['readFileSync', 'openSync', 'readSync', 'statSync', 'realpathSync', 'existsSync']) fs[name] = () => { throw new Error('faked'); };
      try { assert.equal((await import('./later.ts')).default, 1); } finally { for (const key in real) Reflect.set(fs, key, real[key]); }
    });`;
    await runInTurn([source], {
      'later.ts': "import one from 'one'; export default one as number;",
      ...aPackage('one', 'module.exports = 1;'),
    });
  });

  test.each([['threads'], ['processes']])('LoadsAndReportsWithoutNodesGlobals in %s', async (pool) => {
    const { verdicts, stdout } = await runProject(
      {
        'a.test.js': `import { runInNewContext } from 'node:vm';
          import { expectEq, test } from 'tmock';
          const kept = [...runInNewContext('Object.getOwnPropertyNames(globalThis)'), 'process'];
          const address = new URL('http://a.test/first');
          for (const name of Object.getOwnPropertyNames(globalThis)) if (!kept.includes(name)) delete globalThis[name];
          test('Loads', async () => {
            for (let n = 0; n < 8; n++) expectEq((await import('./later' + n + '.ts?query')).default, n + 1);
          });
          test('Resolves', () => expectEq(import.meta.resolve('./absent.js').endsWith('/absent.js'), true));
          test('Prints', () => console.log('printed'));
          test('Fails', () => expectEq(address, new (class Other {})()));`,
        // Enough for each way in which the compiler is run.
        ...Object.fromEntries(
          Array.from({ length: 8 }, (_, n) => [`later${n}.ts`, `import one from 'one'; export default one! + ${n};`]),
        ),
        ...aPackage('one', 'module.exports = 1;'),
      },
      ['--pool', pool],
    );
    const expected = { 'a.Loads': 'passed', 'a.Resolves': 'passed', 'a.Prints': 'passed', 'a.Fails': 'failed' };
    assert.deepEqual(verdicts, expected, stdout);
    assert.match(stdout, /printed.*a\.test\/first/s);
  });

  test('LetsChildrenLoadTypeScript', async () => {
    const source = `import { fork } from 'node:child_process'; import { once } from 'node:events'; import { isMainThread, Worker } from 'node:worker_threads';
      assert.ok(isMainThread);
      test('Worker', async () => assert.deepEqual(await once(new Worker(new URL('./child.ts', import.meta.url)), 'message'), [1]));
      test('Fork', async () => assert.equal((await once(fork('child.ts'), 'message'))[0], 1));`;
    await runInTurn([source], {
      'child.ts':
        "import { parentPort } from 'node:worker_threads'; import { E } from './e.js'; if (parentPort) parentPort.postMessage(E.B); else process.send!(E.B);",
      'e.ts': 'export enum E { A, B }',
    });
  });
});

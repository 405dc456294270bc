import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { pragmasOf } from '../../../runner/dialects/jest/worker/docblock.ts';
import { assertGolden } from '../../support/golden.ts';
import { assertAsNamed, config, jestProject, manifest } from './support.ts';

const PASSES = `test('passes', () => {});`;
const NEVER = `throw new Error('This file must not run.');`;

describe('A Jest suite', () => {
  test("has Jest's own expect and mocks, and its rules for declaring", async () => {
    const project = jestProject({
      'jest.config.js': config({
        restoreMocks: true,
        passWithNoTests: true,
        setupFiles: ['./early'],
        setupFilesAfterEnv: ['./late'],
        snapshotResolver: './beside.js',
      }),
      'early.js': `module.exports = async () => { await 0; globalThis.early = [typeof test, typeof jest]; };`,
      'late.js': `module.exports = () => expect.extend({ toBeEven: (n) => ({ pass: n % 2 === 0, message: () => 'It is odd.' }) });`,
      'beside.js': `exports.resolveSnapshotPath = (path, ending) => path + ending;`,
      'shape.js': `exports.list = [1]; exports.Box = class { size() { return 1; } };`,
      'a.test.js.snap':
        '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`stored 1`] = `[MockFunction]`;\n\nexports[`a hidden mismatch fails 1`] = `1`;\n',
      'a.test.js': `jest.mock('./shape'); jest.mock('jest-matcher-utils', () => ({}), { virtual: true });
        test('a wrong type fails', () => expect('order 12').toContain(12));
        test('a rejection fails', () => expect(Promise.reject('gone')).rejects.toThrow('gone'));
        test('a count fails', () => { expect.assertions(2); expect(1).toBe(1); });
        test('a count', () => { expect.assertions(1); expect(1).toMatchInlineSnapshot('1'); });
        test.concurrent.each([1, 2])('own count %i', async (n) => { expect.assertions(1); await 0; expect(n).toBe(n); });
        test('stored', () => expect(jest.fn()).toMatchSnapshot());
        test('a hidden mismatch fails', () => { try { expect(2).toMatchSnapshot(); } catch {} });
        test('set-up', () => expect([early, 2]).toEqual([['undefined', 'object'], expect.toBeEven()]));
        test('automock', () => { const { list, Box } = require('./shape'); expect([list, new Box().size()]).toEqual([[], undefined]); });
        test('a spy', () => void jest.spyOn(Math, 'abs').mockReturnValue(7));
        test('restored', () => expect(Math.abs(-1)).toBe(1));
        test('a returned value fails', () => 5);
        test('done with a promise fails', async (done) => done());
        test('a global of others fails', () => assert(true));
        test('legacy timers without their package fails', () => void jest.useFakeTimers({ legacyFakeTimers: true }));
        test('a generator', function* () { expect(yield Promise.resolve(1)).toBe(1); });
        test('DISABLED_runs', () => {});
        describe('this', () => {
          beforeEach(function () { this.uses = (this.uses ?? 0) + 1; });
          test.each([1, 2])('is new %i', function () { expect(this.uses).toBe(1); });
        });
        test('leaves', () => { expect.extend({ toLeak: () => ({ pass: true }) }); expect.addEqualityTesters([() => true]); jest.fn()(); jest.spyOn(Math, 'max'); });`,
      'b.test.js': `test('finds nothing left', () => {
          const mock = jest.fn(); mock();
          expect([expect.toLeak, expect(1).toLeak, mock.mock.invocationCallOrder[0], jest.isMockFunction(Math.max)].join()).toBe(',,1,false');
          expect(1).not.toEqual(2);
        });`,
      'mixed.test.js': `const { expectThat, gt, isEmpty, mockFn } = require('tmock');
        test('matchers', () => { expect({ n: 1 }).toEqual({ n: gt(0) }); return expectThat({ n: 1 }, { n: expect.any(Number) }); });
        test('a matcher fails', () => expect({ n: 0 }).toEqual({ n: gt(0) }));
        test('a factory fails', () => expect([]).not.toEqual(isEmpty));
        test('mocks', () => { const send = mockFn('send'); send(1); expect(send).toHaveBeenCalledWith(1); });
        test('own expect', () => require('tmock/compat').expect.soft(2).toBeEven());`,
      'focus.test.js': `describe.only('focus', () => { test.only('runs', () => {}); test('is skipped', () => {}); });`,
      'no-focus.test.js': `describe.skip('off', () => { test.only('is skipped', () => {}); }); ${PASSES}`,
      'async-fails.test.js': `describe('late', async () => { ${PASSES} });`,
      'hook-fails.test.js': `describe('none', () => { beforeEach(() => {}); }); describe('some', () => { ${PASSES} });`,
      'no-body-fails.test.js': `test('later');`,
      'empty-fails.test.js': '',
    });
    const result = await project.run(['--no-forbid-only']);
    assertAsNamed(result, 36);
    assert.equal(result.stderr, '');
    const failures = result.events.flatMap(({ test, failures = [] }) =>
      failures.map(
        ({ message, location }) =>
          `${test.fullName}${location ? ` at ${location.file}:${location.line}` : ''}\n${message}\n`,
      ),
    );
    assertGolden('dialects/jest.txt', failures.sort().join('\n'));
  });

  test('has its environments', async () => {
    const comment = (text) => `/**\n * @jest-environment ${text}\n */\n`;
    const project = jestProject(
      {
        'jest.config.js': config({ testEnvironment: './guarded.js', globals: { SIDE: 'any' } }),
        'node_modules/both/package.json': '{ "exports": { "browser": "./browser.js", "default": "./server.js" } }',
        'node_modules/both/browser.js': `module.exports = 'browser';`,
        'node_modules/both/server.js': `module.exports = 'server';`,
        'guarded.js': `const heard = [];
          module.exports = class extends require('jest-environment-node').TestEnvironment {
            async setup() { await super.setup(); this.global.heard = heard; }
            async teardown() { require('fs').appendFileSync('heard.txt', heard.slice(-3).join()); }
            handleTestEvent({ name, test }) {
              heard.push(name);
              if (name === 'test_start' && test.name === 'is skipped') test.mode = 'skip';
              if (name === 'test_done' && test.name === 'fails') test.errors.push(new Error('It logged.'));
            }
          };`,
        'web.js': `module.exports = class extends require('jest-environment-jsdom').default {
            customExportConditions = [];
            async setup() { Object.assign(this.global, { Blob, NodesBlob: Blob, fetch, FormData, dom: this.dom }); }
          };`,
        'apart.js': 'module.exports = class { global = {}; };',
        'events.test.js': `// @jest-environment jsdom
          beforeEach(() => {});
          test('hears', () => expect([typeof document, SIDE, heard.slice(-5)]).toEqual(['undefined', 'any', ['test_start', 'test_started', 'hook_start', 'hook_success', 'test_fn_start']]));
          test('is skipped', () => { throw new Error('It ran.'); });
          test('fails', () => {});`,
        'dom.test.js': `${comment('jsdom\n * @jest-environment-options {"url": "https://shop.test/"}')}
          test('is a browser', () => expect([require('both'), location.host, typeof fetch, typeof setImmediate, SIDE]).toEqual(['browser', 'shop.test', 'undefined', 'undefined', 'any']));
          test('reads files on fake timers', (done) => {
            jest.useFakeTimers();
            Object.assign(new FileReader(), { onload: () => done(void jest.useRealTimers()) }).readAsText(new Blob(['text']));
          });
          test('leaves a timer', () => void setTimeout(() => { throw new Error('The window was closed.'); }, 900));`,
        'node.test.js': `${comment('node')} test('is a server', () => expect([require('both'), typeof fetch, typeof setImmediate]).toEqual(['server', 'function', 'function']));`,
        'web.test.js': `${comment('./web.js')} test('is changed', () => {
          dom.reconfigure({ url: 'http://other.test/' });
          expect([require('both'), Blob === NodesBlob, typeof MessageChannel, location.host]).toEqual(['server', true, 'undefined', 'other.test']);
          const form = new FormData();
          form.append('file', new Blob(['text']));
          expect([form.get('file') instanceof Blob, form.get('file') instanceof File]).toEqual([true, false]);
          return expect(fetch('data:,text').then((response) => response.text())).resolves.toBe('text');
        });`,
        'apart-fails.test.js': comment('./apart.js') + PASSES,
      },
      ['expect', 'jest-mock', 'jsdom'],
    );
    const result = await project.run();
    assertAsNamed(result, 9);
    assert.match(result.stdout, /apart\.js makes a context of its own/);
    assert.equal(project.read('heard.txt'), 'run_describe_finish,run_finish,teardown');
  });

  test('finds files and modules as Jest 29 does', async () => {
    const script = `jest -c '${JSON.stringify({ projects: ['<rootDir>/app', 'tools/*.json'], globalSetup: './up' })}' -t 'FINDS|passes' --resetMocks`;
    const project = jestProject({
      'package.json': manifest(29, script),
      'up.js': 'module.exports = ({ rootDir }) => { process.env.ROOT = rootDir; };',
      'app/jest.config.json': `{ // A comment
        "preset": "./base", "moduleDirectories": ["node_modules", "shared"], "testTimeout": 1 }`,
      'app/base/jest-preset.js': config({
        moduleFileExtensions: ['web.js', 'js', 'mjs'],
        setupFilesAfterEnv: ['<rootDir>/base/late.js'],
      }),
      'app/base/late.js': `globalThis.answer = jest.fn(() => 1); module.exports = () => { ${NEVER} };`,
      'app/shared/theme.js': `module.exports = 'far';`,
      'app/.hidden/shared/theme.js': `module.exports = 'near';`,
      'app/.hidden/store.js': NEVER,
      'app/.hidden/store.web.js': `module.exports = 'web';`,
      'app/.hidden/other.ts': 'export {};',
      'app/lib/package.json': '{ "name": "local" }',
      'app/lib/index.js': `module.exports = 'by name';`,
      'app/.hidden/a.test.js': `test('finds', async () => {
          await new Promise((resolve) => setTimeout(resolve, 20));
          expect([require('theme'), require('./store'), require('local'), answer(), process.env.ROOT]).toEqual(['near', 'web', 'by name', undefined, process.cwd()]);
          expect(() => require('./other')).toThrow('Cannot find module');
        });
        test('is not selected', () => { ${NEVER} });`,
      'app/dist/b.test.js': PASSES,
      'app/c.test.mjs': NEVER,
      'tools/jest.json': JSON.stringify({
        resolver: './resolver.js',
        testMatch: ['**/tools/*.js', '!**/{resolver,real,never}.js', 'never.js'],
      }),
      'tools/resolver.js': `module.exports = (name, options) => options.defaultResolver(name.replace('alias', './real'), options);`,
      'tools/real.js': `module.exports = 'real';`,
      'tools/never.js': NEVER,
      'tools/d.js': `test('finds', () => expect(require('alias')).toBe('real'));`,
    });
    const result = await project.run();
    assertAsNamed(result, 3);
    // The installed libraries are those of another major.
    assert.match(result.stderr, /tmock's stand in.*expect@29 jest-mock@29/);
  });

  test('calls a transformer as its own release of Jest would', async () => {
    const project = jestProject({
      'package.json': manifest(26),
      'jest.config.js': config({ transform: { '\\.note$': './note.js' }, globals: { MARK: 7 } }),
      'note.js': `exports.process = (text, path, config, { instrument }) => 'module.exports = ' + JSON.stringify([config.globals.MARK, instrument]);`,
      'a.note': '',
      'a.test.js': `test('reads', () => expect(require('./a.note')).toEqual([7, false]));`,
    });
    assertAsNamed(await project.run(), 1);
  });

  test('warns of a script that starts some other tool, though no dependency names Jest', async () => {
    const project = jestProject({
      'package.json': '{ "scripts": { "test": "house-scripts test" } }',
      'jest.config.js': config({}),
      'a.test.js': PASSES,
    });
    const result = await project.run();
    assertAsNamed(result, 1);
    assert.match(result.stderr, /does not start Jest itself, so tmock cannot understand it/);
  });

  test('is refused by the name of each setting that tmock cannot follow', async () => {
    const values = {
      runner: 'jest-runner-eslint',
      testRunner: 'jest-jasmine2',
      detectLeaks: true,
      preset: 'absent',
      testEnvironment: 'absent',
      haste: { enableSymlinks: true },
      unknown: 1,
      verbose: true,
    };
    const project = jestProject({
      'package.json': manifest(30, 'jest --shard 1/2'),
      'jest.config.js': config(values),
      'a.test.js': PASSES,
    });
    const { code, stderr } = await project.run();
    assert.equal(code, 2);
    assertGolden('dialects/jest-refusals.txt', stderr.replaceAll(project.dir, '<root>'));
  });
});

test('A first comment gives its pragmas, and a later one none', () => {
  const word = fc.stringMatching(/^[a-z][a-z-]{0,8}$/);
  const check = (pragmas: Record<string, string>, lineEnd: string): void => {
    const lines = Object.entries(pragmas).map(([name, value]) => ` * @${name} ${value}`);
    const comment = ['/**', ' * Words.', ...lines, ' */'].join(lineEnd);
    assert.deepEqual({ ...pragmasOf(`${comment}${lineEnd}/** @later x */`) }, { ...pragmas });
    assert.deepEqual({ ...pragmasOf(`run();${comment}`) }, {});
  };
  fc.assert(fc.property(fc.dictionary(word, word), fc.constantFrom('\n', '\r\n'), check), { seed: 7, numRuns: 100 });
});

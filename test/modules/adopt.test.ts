import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { Project, runProject } from '../support/project.ts';
import { assertAllPassed } from './support.ts';

const FAILS = `throw new Error('This file must not run.');`;

describe('Another configuration', () => {
  test('VitestWithoutVitest', async () => {
    const result = await runProject({
      'vite.config.ts': `import { defineConfig } from 'vite'; import react from '@vitejs/plugin-react'; import svgr from 'vite-plugin-svgr';
        import { resolve } from 'node:path';
        export default defineConfig({ plugins: [react(), svgr()], define: { __VERSION__: '"1.2"', 'import.meta.env.BUILD': '7' },
          resolve: { alias: { '@': resolve(__dirname, 'src'), '~': '/src' } } });`,
      'vitest.config.ts': `import { configDefaults, defineConfig, mergeConfig } from 'vitest/config'; import vite from './vite.config';
        process.env.FROM_CONFIG = 'yes';
        export default defineConfig(({ mode }) => mergeConfig(vite, { test: {
          globals: true, include: ['checks/**/*.ts'], exclude: [...configDefaults.exclude, '**/old/**'], setupFiles: 'setup.ts',
          env: { MODE_SEEN: mode }, clearMocks: true, alias: [{ find: /^lib:(.*)/, replacement: '/src/$1' }],
          css: true, retry: 'often', reporters: ['dot'] } }));`,
      '.env.test': 'VITE_URL=here\nSECRET=no',
      'setup.ts': `vi.mock('@/clock', () => ({ now: vi.fn(() => 5) }));`,
      'src/clock.ts': 'export const now = () => Date.now();',
      'checks/old/a.ts': FAILS,
      'other.test.ts': FAILS,
      'checks/a.ts': `import { now } from '~/clock'; import * as same from 'lib:clock';
        it('Aliases', () => expect([now(), same.now()]).toEqual([5, 5]));
        it('ClearsMocks', () => expect(now).not.toHaveBeenCalled());
        it('Defines', () => expect([__VERSION__, typeof jest]).toEqual(['1.2', 'undefined']));
        it('Variables', () => {
          expect(import.meta.env).toMatchObject({ BUILD: '7', MODE_SEEN: 'test', VITE_URL: 'here', FROM_CONFIG: 'yes', VITEST: 'true' });
          expect(process.env.SECRET).toBeUndefined();
        });`,
      'checks/chdir.ts': `it('GetsAProcess', () => { process.chdir('src'); expect(process.cwd()).toMatch(/src$/); });`,
    });
    assertAllPassed(result, 5);
    const warnings = result.stderr.trim().split('\n');
    assert.equal(warnings.length, 2, result.stderr);
    assert.match(warnings[0], /The plug-in vite-plugin-svgr in vitest.config.ts is not run/);
    assert.match(warnings[1], /"retries" from vitest.config.ts must be a whole number.*ignored/);
  });

  test('JestWithoutJest', async () => {
    const result = await runProject({
      'package.json': '{}',
      'jest.config.js': `const { pathsToModuleNameMapper } = require('ts-jest');
        module.exports = async () => ({ preset: 'ts-jest', rootDir: 'app', roots: ['<rootDir>/src'], testRegex: '\\\\.check\\\\.ts$',
          testPathIgnorePatterns: ['<rootDir>/src/old/'], setupFilesAfterEnv: ['<rootDir>/setup.js'], modulePaths: ['<rootDir>/shared'],
          moduleNameMapper: { '\\\\.svg$': '<rootDir>/stub.js', ...pathsToModuleNameMapper({ '#/*': ['none/*', 'src/*'] }, { prefix: '<rootDir>' }) },
          globals: { DEBUG: true }, resetMocks: true, resetModules: true, transform: { '\\\\.vue$': 'vue-jest' }, verbose: true });`,
      'app/setup.js': `globalThis.answer = jest.fn(() => 1);`,
      'app/stub.js': `module.exports = 'stub';`,
      'app/shared/tools.js': `exports.tool = 'tool';`,
      'app/src/one.ts': 'export const one = 1;',
      'app/src/old/a.check.ts': FAILS,
      'app/src/a.test.ts': FAILS,
      'app/outside.check.ts': FAILS,
      'app/src/a.check.ts': `import logo from './logo.svg'; import * as one from '#/one'; import { tool } from 'tools';
        it('Resolves', () => expect([logo, one.one, tool, DEBUG, process.env.NODE_ENV]).toEqual(['stub', 1, 'tool', true, 'test']));
        it('Resets', () => expect([answer(), require('./one') === one]).toEqual([undefined, false]));`,
    });
    assertAllPassed(result, 2);
    assert.match(
      result.stderr,
      /^.*expect and jest-mock are not installed.*\n.*transformer vue-jest .* not installed.\n.*transformer ts-jest .*\n$/,
    );
  });

  test('AJestKeyThatOnlyCompilesLeavesOtherFilesAlone', async () => {
    const result = await runProject({
      'package.json': '{ "type": "module", "jest": { "transform": { "\\\\.ts$": "@swc/jest" } } }',
      '__tests__/old.ts': `it('HasJest', () => expect(jest.fn(() => 1)()).toBe(1));`,
      'new.test.ts': `import { test, expectEq } from 'tmock';
        test('HasNoGlobals', () => expectEq([typeof describe, typeof require], ['undefined', 'undefined']));`,
    });
    assertAllPassed(result, 2);
    assert.equal(result.stderr, '');
  });

  test('VitestProjects', async () => {
    const result = await runProject(
      {
        'vitest.config.js': `export default { resolve: { alias: { who: '/who.js' } }, test: { globalSetup: './once.js', projects: ['packages/*',
        { extends: true, test: { include: ['inline/*.js'], env: { PART: 'inline' } } }] } };`,
        'who.js': `export default 'top';`,
        'once.js': `export function setup({ provide }) { provide('port', 80); process.env.ONCE = 'up'; return () => console.log('down'); }`,
        'inline/a.js': `import { test, expect } from 'vitest'; import who from 'who';
        test('Inherits', () => expect([who, process.env.PART, process.env.ONCE, typeof it]).toEqual(['top', 'inline', 'up', 'undefined']));`,
        'packages/one/vitest.config.js': `export default { test: { globals: true, alias: { who: '/who.js' } } };`,
        'packages/one/who.js': `export default 'one';`,
        'packages/one/b.test.js': `import who from 'who'; it('HasItsOwn', () => expect([who, process.env.PART]).toEqual(['one', undefined]));`,
        'packages/bare/c.test.js': `import { test, expect, inject } from 'vitest'; test('HasDefaults', () => expect(inject('port')).toBe(80));`,
        'other.test.js': FAILS,
      },
      ['--workers', '1'],
    );
    assertAllPassed(result, 3);
    assert.ok(result.events.some(({ text }) => text === 'down\n'));
  });

  test('JestProjects', async () => {
    const project = new Project({
      'package.json': JSON.stringify({
        jest: {
          globalSetup: './up.js',
          globalTeardown: './down.js',
          projects: ['<rootDir>/api', { testMatch: ['<rootDir>/unit/*.js'], globals: { PART: 'unit' } }],
        },
      }),
      'up.js': `module.exports = async () => { globalThis.server = process.env.SERVER = 'up'; };`,
      'down.js': `module.exports = () => require('fs').writeFileSync('down.txt', server);`,
      'unit/a.js': `it('Unit', () => expect([PART, process.env.SERVER]).toEqual(['unit', 'up']));`,
      'api/jest.config.js': `module.exports = { globals: { PART: 'api' } };`,
      'api/__tests__/b.js': `it('Api', () => { expect(PART).toBe('api'); expect(() => require('./no')).toThrow("'./no' from 'api/__tests__/b.js'"); });`,
    });
    assertAllPassed(await project.run(['--workers', '1']), 2);
    assert.equal(project.read('down.txt'), 'up');
  });

  test('Mocha', async () => {
    const files = {
      '.mocharc.json': '{ "spec": "spec", "recursive": true, "require": ["tsx", "./setup.js"], "timeout": "9s" }',
      'setup.js': 'globalThis.ready = true;',
      'spec/helper.js': 'export const help = 1;',
      'spec/deep/a.js': `it('Runs', function (done) { done(ready && this.timeout() === 9000 ? undefined : new Error('no')); });`,
    };
    assertAllPassed(await runProject(files), 1);
  });

  test('GivesWayToTmocksOwnUnlessThatExtendsIt', async () => {
    const project = new Project({
      'vitest.config.js': `export default { test: { include: ['a.js'], env: { WHO: 'vitest' } } };`,
      'tmock.config.json': '{ "include": ["b.js"] }',
      'a.js': `import { test } from 'tmock'; test('A', () => {});`,
      'b.js': `import { test } from 'tmock'; test(process.env.WHO ?? 'nobody', () => {});`,
    });
    assert.deepEqual((await project.run()).verdicts, { 'b.nobody': 'passed' });
    assert.deepEqual((await project.run(['--config', 'vitest.config.js'])).verdicts, { 'a.A': 'passed' });
    project.write({ 'tmock.config.json': '{ "extends": "./vitest.config.js", "include": ["b.js"] }' });
    assert.deepEqual((await project.run()).verdicts, { 'b.vitest': 'passed' });
  });

  test('OneThatThrowsIsAnError', async () => {
    const { code, stderr } = await runProject({ 'jest.config.mjs': `\nthrow new Error('broken');` });
    assert.equal(code, 2);
    assert.match(stderr, /jest.config.mjs could not be loaded.\nError: broken\n {4}at jest.config.mjs:2/);
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, test } from 'tmock';
import { cleanEnv, finished, Project, repoRoot, runProject } from '../support/project.ts';
import { typeErrors } from '../support/typescript.ts';

const TEAR_DOWN_ORDER = `const log = [];
  describe('order', () => { afterEach(() => void log.push(1)); afterEach(() => void log.push(2)); it('runs', () => {}); });`;

describe('Globals', () => {
  test('ServeEachDialect', async () => {
    const { verdicts, stdout } = await runProject(
      {
        'vitest.test.js': `${TEAR_DOWN_ORDER}
          test('reversed', () => expect(log).toEqual([2, 1]));
          test('skips', (context) => { context.skip(); vi.fn(); });`,
        'jest.test.cjs': `${TEAR_DOWN_ORDER.replace('order', 'jest order')}
          jest.retryTimes(1);
          let attempts = 0;
          test('declared', (finish) => { expect([log, ++attempts]).toEqual([[1, 2], 2]); setTimeout(finish, 1); });
          xit('skips', () => {});`,
        'named/package.json': '{ "devDependencies": { "vitest": "4" } }',
        'named/by-package.test.js': `${TEAR_DOWN_ORDER.replace('order', 'named order')}
          test('reversed', () => assert.deepEqual(log, [2, 1]));`,
        'plain.test.js': "test('context', ({ task }) => expect(task.name).toBe('context'));",
        'own.test.js': "globalThis.expect = 7; it('wins', function () { this.timeout(0); assert.equal(expect, 7); });",
      },
      ['--globals'],
    );
    const notPassed = Object.entries(verdicts).filter(([, verdict]) => verdict !== 'passed');
    assert.deepEqual(Object.fromEntries(notPassed), { 'vitest.skips': 'skipped', 'jest.skips': 'skipped' }, stdout);
    assert.equal(Object.keys(verdicts).length, 10);
  });

  test('LoadCompatOnlyWhenItIsUsed', async () => {
    const source = `it('pays nothing', (done) => {
      const isLoaded = () => 'value' in Object.getOwnPropertyDescriptor(globalThis, 'vi');
      done(isLoaded() || typeof expect !== 'function');
    });`;
    const { code, stdout } = await runProject({ 'a.test.cjs': source }, ['--globals']);
    assert.equal(code, 0, stdout);
  });
});

describe('Configuration', () => {
  test('ResetsBeforeEachTestAndAddsSerializers', async () => {
    const keys = { resetMocks: true, restoreMocks: true, unstubEnvs: true, unstubGlobals: true };
    const tmock = {
      ...keys,
      snapshotSerializers: ['./money.js'],
      snapshotFormat: { min: true },
      fakeTimers: { now: 9 },
    };
    const { code, stdout } = await runProject({
      'package.json': JSON.stringify({ type: 'module', tmock }),
      'money.js': "export default { test: (value) => value?.cents, serialize: ({ cents }) => cents + ' ct' };",
      'a.test.js': `import { expect, test, vi } from 'vitest';
        const mock = vi.fn();
        test.each([1, 2])('starts clean', () => {
          expect([[...mock.mock.calls], mock(), Math.abs(-1), process.env.A, globalThis.a]).toEqual([[], undefined, 1, undefined, undefined]);
          mock.mockReturnValue(1);
          vi.spyOn(Math, 'abs').mockReturnValue(0);
          vi.stubEnv('A', '1').stubGlobal('a', 1).useFakeTimers();
          expect([{ cents: Date.now() }]).toMatchInlineSnapshot('[9 ct]');
        });`,
    });
    assert.equal(code, 0, stdout);
  });

  test('RefusesAnUnknownInnerKey', async () => {
    const { code, stderr } = await runProject({ 'package.json': '{ "tmock": { "snapshotFormat": { "indnet": 1 } } }' });
    assert.equal(code, 2);
    assert.match(stderr, /Unknown key "indnet" under "snapshotFormat".*indent/);
  });
});

test('TheGlobalsHaveTypes', async () => {
  const compilerOptions = {
    module: 'nodenext',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ['tmock/globals'],
  };
  const project = new Project({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'a.ts': `const mock: jest.Mock<() => number> = jest.fn(() => 1);
      it('has types', () => expect(mock()).toMatchSnapshot());
      // @ts-expect-error: there is no such function
      vi.useFakeTimer();`,
  });
  mkdirSync(project.path('node_modules'));
  symlinkSync(repoRoot, project.path('node_modules/tmock'), 'junction');
  assert.equal(await typeErrors(project.dir), '');
});

test('CompatLoadsOutsideTheRunner', async () => {
  const script = "import { expect } from 'tmock/compat'; expect(1).toBe(2);";
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: repoRoot, env: cleanEnv() });
  assert.match((await finished(child)).stderr, /AssertionError: expected 1 to be 2/);
});

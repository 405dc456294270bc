import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { expect } from 'tmock/compat';
import { runProject } from '../support/project.ts';

const PACKAGE = {
  'tmock.config.json': '{ "sharedPackages": ["shared"] }',
  'node_modules/shared/package.json': '{ "main": "index.js" }',
  'node_modules/shared/index.js':
    'module.exports = { size: 1, read: () => "real", runs: [], plugin: ({ Assertion }) => Assertion.addMethod("plugged", () => {}) };',
};

describe('Compat', () => {
  test('KeepsTheStateOfItsExpectOffTheGlobalObject', () => {
    expect.addEqualityTesters([(actual) => actual === 'anything' || undefined]);
    expect('anything').toEqual(1);
    const keys = Object.getOwnPropertySymbols(globalThis).map(String);
    assert.deepEqual(
      keys.filter((key) => /matchers|expect/.test(key)),
      [],
    );
  });

  test('LeavesNothingToTheNextFileAndKeepsItsWorker', async () => {
    const source = `import shared from 'shared';
      import { chai, expect, jest, test, vi } from 'tmock/compat';
      const clean = () => {
        expect([expect.toBeAnything, vi.added, process.env.STUBBED, globalThis.stubbed]).toEqual(Array(4).fill(undefined));
        expect(['toBeAnything' in expect(1), 'plugged' in expect(1), vi.isFakeTimers()]).toEqual([false, false, false]);
        expect([shared.read(), shared.size, Date.now() > 1000]).toEqual(['real', 1, true]);
        expect(() => expect(1).toBe(2)).toThrow();
        expect(() => expect('a').toEqual('b')).toThrow();
        expect(expect.getState().mine).toBeUndefined();
        expect(7).toMatchInlineSnapshot('7');
        const first = vi.fn();
        first();
        expect(first.mock.invocationCallOrder).toEqual([1]);
      };
      test('soils', (t) => {
        clean();
        expect(shared.runs.push(1)).toBe(t.iteration + 1);
        chai.use(shared.plugin);
        expect(1).plugged();
        const pass = () => ({ pass: true });
        expect.extend({ toBeAnything: pass, toBe: pass });
        expect.addEqualityTesters([() => true]);
        expect.addSnapshotSerializer({ test: () => true, serialize: () => 'mine' });
        expect.setState({ mine: 1 });
        vi.added = 1;
        vi.stubEnv('STUBBED', '1').stubGlobal('stubbed', 1).useFakeTimers({ now: 0 });
        vi.spyOn(shared, 'read').mockReturnValue('fake');
        jest.replaceProperty(shared, 'size', 2);
      });`;
    const { code, stdout } = await runProject({ ...PACKAGE, 'a.test.ts': source }, ['--repeat', '3', '--workers', '1']);
    assert.equal(code, 0, stdout);
  });

  test('DoesNotLetAPackageCarryATestsChangesToTheNextFile', async () => {
    const { code, stdout } = await runProject(
      {
        'node_modules/kit/index.js': 'exports.settings = globalThis.__kit ??= {}; exports.Part = class {};',
        'settings.test.js': `import { settings } from 'kit'; import { expect, test } from 'vitest';
          test('in a global', () => { expect(settings).toEqual({}); Object.assign(settings, { locale: 'fr' }); });`,
        'assigns.test.ts': `import * as kit from 'kit'; import { expect, test } from 'vitest';
          test('by assignment', () => { expect(new kit.Part().more).toBeUndefined(); (kit.Part.prototype as any).more = 1; });`,
      },
      ['--repeat', '2', '--workers', '1'],
    );
    assert.equal(code, 0, stdout);
  });

  test('MakesTheFakesRealThatAPackageHasKept', async () => {
    const files = {
      'tmock.config.json': '{ "sharedPackages": ["keeper"] }',
      'node_modules/keeper/index.js': 'module.exports = { setTimeout, Date, abs: Math.abs };',
      'a.test.js': `import { expect, jest, test } from '@jest/globals';
        test('uses them', async ({ iteration }) => {
          if (iteration === 0) jest.useFakeTimers({ now: 0 }).spyOn(Math, 'abs').mockReturnValue(0);
          const { default: kept } = await import('keeper');
          expect([kept.abs(-1), Math.sign(kept.Date.now())]).toEqual([iteration, iteration]);
          if (iteration === 1) await new Promise((resolve) => kept.setTimeout(resolve, 1));
        });`,
    };
    const { code, stdout } = await runProject(files, ['--repeat', '2', '--workers', '1']);
    assert.equal(code, 0, stdout);
  });

  test('GivesEachFileTheMatchersOfAPackageThatAddsThemAsItLoads', async () => {
    const files = {
      'node_modules/matchers/index.js': 'expect.extend({ toBeFine: () => ({ pass: true }) });',
      'a.test.js': "import 'matchers'; test('has it', () => expect(1).toBeFine());",
    };
    const { code, stdout } = await runProject(files, ['--globals', '--repeat', '2', '--workers', '1']);
    assert.equal(code, 0, stdout);
  });
});

import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';
import { assertAllPassed, PACKAGES } from './support.ts';

const SOURCES = {
  ...PACKAGES,
  'package.json': '{ "devDependencies": { "jest": "30" } }',
  'db.js': `globalThis.loads = (globalThis.loads ?? 0) + 1;
    module.exports = { query: () => 'real', rows: [1], Pool: class Pool { size() { return 2; } } };`,
  'user.js': `const { query } = require('./db'); exports.load = () => query();`,
  'view.ts': `import render, { title } from './render'; export const view = () => render() + title();`,
  'render.ts': `export default () => 'real'; export const title = () => '!';`,
  'mail.js': `exports.send = () => 'real';`,
  '__mocks__/mail.js': `exports.send = () => 'manual';`,
  '__mocks__/fs.js': `module.exports = { ...jest.createMockFromModule('fs'), real: require('fs').existsSync };`,
  'lib/__mocks__/esm.js': `exports.kind = () => 'manual esm';`,
};

describe('jest.mock', () => {
  test('IsHoistedInEveryForm', async () => {
    const files = {
      ...SOURCES,
      'script.test.js': `'use strict'
        const { load } = require('./user')
        const mockAnswer = 'fake'
        jest.mock('./db', () => ({ ...jest.requireActual('./db'), query: () => mockAnswer })).mock('./mail')
        jest.mock('./absent', () => 7, { virtual: true })
        test('Works', () => expect([load(), require('./mail').send(), require('./absent')]).toEqual(['fake', 'manual', 7]))
        test('StaysStrict', () => expect((function () { return this })()).toBeUndefined())
        test('InABlock', () => {
          const os = require('os')
          jest.mock('os', () => ({ platform: () => 'plan9' }))
          expect(os.platform()).toBe('plan9')
        })`,
      'imported.test.js': `const { load } = require('./user'); const { jest, test, expect } = require('@jest/globals');
        jest.mock('./db');
        test('Automock', () => {
          const db = require('./db');
          expect([load(), db.rows]).toEqual([undefined, []]);
          db.Pool.mockImplementationOnce(() => ({ size: () => 5 }));
          expect([new db.Pool().size(), new db.Pool().size()]).toEqual([5, undefined]);
          expect(db.Pool.mock.instances[1].size).toHaveBeenCalledTimes(1);
          expect(jest.requireMock('./db')).toBe(db);
        });`,
      'typescript.test.ts': `const mockTitle = jest.fn(() => '?');
        jest.mock('./render', () => ({ __esModule: true, default: () => 'fake', title: mockTitle }));
        import { view } from './view';
        test('Works', () => expect(view()).toBe('fake?'));`,
      'exports.test.ts': `import * as render from './render'; import { view } from './view';
        test('CanBeReplaced', () => {
          jest.spyOn(render, 'default').mockReturnValue('spy');
          render.title = () => '.';
          expect(view()).toBe('spy.');
        });`,
      'packages.test.js': `jest.mock('transport', () => ({ send: () => 'fake send' }));
        test('SeeMocks', () => expect(require('client').call()).toBe('fake send'));
        test('MocksFolderNeedsNoCall', () => expect(require('esm').kind()).toBe('manual esm'));`,
      'builtin.test.js': `jest.mock('os'); jest.mock('fs'); jest.unmock('esm');
        test('ReachesPackages', () => expect(require('client').host()).toBeUndefined());
        test('Manual', () => expect([require('node:fs').existsSync('.'), require('fs').real('.')]).toEqual([undefined, true]));
        test('Unmocked', () => expect(require('esm').kind()).toBe('real esm'));`,
      'registry.test.js': `test('Isolate', () => {
          const outer = require('./db');
          jest.isolateModules(() => expect(require('./db')).not.toBe(outer));
          expect([require('./db') === outer, loads]).toEqual([true, 2]);
        });
        test('Reset', () => {
          const client = require('client');
          jest.doMock('./db', () => ({ query: jest.fn() }));
          const first = require('./db');
          jest.resetModules();
          expect([require('./db') === first, require('client') === client]).toEqual([false, false]);
          jest.dontMock('./db');
          expect(require('./user').load()).toBe('real');
        });`,
      'all.test.js': `const { load } = require('./user'); jest.enableAutomock(); jest.unmock('./user');
        test('Automock', () => expect([jest.isMockFunction(load), load()]).toEqual([false, undefined]));`,
      'assign.test.js': `test('Assigns', () => { require('transport').send = jest.fn(); });`,
      'z.test.js': `test('NothingIsLeft', () => {
          const client = require('client');
          expect([require('./user').load(), client.call(), client.host()]).toEqual(['real', 'real send', process.platform]);
          expect(require('transport').send()).toBe('real send');
        });`,
    };
    assertAllPassed(await runProject(files, ['--workers', '1']), 16);
  });
});

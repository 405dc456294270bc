import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';
import { assertAllPassed, PACKAGES } from './support.ts';

const HEADER = `import { test, expect, vi } from 'vitest';\n`;
const SOURCES = {
  ...PACKAGES,
  'db.ts': `export const query = () => 'real'; export const rows = [1]; export const limits = { max: 3, check: () => true };
    export class Pool { static open() { return 1; } #size = 2; size() { return this.#size; } }
    export const pool = new Pool();`,
  'user.ts': `import { query } from './db'; export const load = () => query();`,
  'mail.ts': `export const send = () => 'real';`,
  '__mocks__/mail.ts': `export const send = () => 'manual';`,
  '__mocks__/transport.js': `export const send = () => 'manual send';`,
  'counter.ts': 'export let count = 0; export const add = () => ++count;',
  'ping.ts': `import { pong } from './pong'; export const ping = () => 'ping' + pong();`,
  'pong.ts': `import { ping } from './ping'; import { query } from './db'; export const pong = () => typeof ping + query();`,
};

describe('vi.mock', () => {
  test('IsHoistedInEveryForm', async () => {
    const files = {
      ...SOURCES,
      'factory.test.ts': `import { load } from './user'; import { readFileSync } from 'fs'; ${HEADER}
        const { query, other = 2 } = vi.hoisted(() => ({ query: vi.fn(() => 'fake') }));
        vi.mock('./db', () => ({ query, named: function () {} }));
        vi.mock('node:fs', () => ({ readFileSync: () => 'text' }));
        test('Works', () => expect([load(), query.mock.calls.length, other, readFileSync('x')]).toEqual(['fake', 1, 2, 'text']));`,
      'async.test.ts': `import { test, expect, vi as v } from 'vitest'; import { ping } from './ping'; import * as db from './db';
        const word = await v.hoisted(async () => 'late');
        v.mock(import('./db'), async (importOriginal) => ({ ...(await importOriginal()), query: () => word }));
        v.mock('./pong', async () => ({ ...(await v.importActual('./pong')) }));
        test('ThroughACycle', () => expect([ping(), db.rows]).toEqual(['pingfunctionlate', [1]]));`,
      'nested.test.ts': `${HEADER} import { load } from './user';
        test('First', () => expect(load()).toBe('nested'));
        test('Second', () => { vi.mock('./db', () => ({ query: () => 'nested' })); });`,
      'auto.test.ts': `${HEADER} import * as db from './db'; import { send } from './mail'; import * as transport from 'transport';
        import esm, { kind } from 'esm'; import os from 'node:os';
        vi.mock('./db'); vi.mock('./mail'); vi.mock('transport'); vi.mock('esm'); vi.mock('os');
        test('Automock', () => {
          expect([db.query(), db.rows, db.limits.max, db.limits.check(), db.Pool.open()]).toEqual([undefined, [], 3, undefined, undefined]);
          expect([kind(), esm, os.platform(), db.pool.size()]).toEqual([undefined, 'real default', undefined, undefined]);
          vi.mocked(db.Pool.prototype.size).mockReturnValue(9);
          const pool = new db.Pool();
          expect(pool.size()).toBe(9);
          expect(pool.size).toHaveBeenCalledTimes(1);
        });
        test('MocksFolder', () => expect([send(), transport.send()]).toEqual(['manual', 'manual send']));`,
      'spy.test.ts': `${HEADER} import { load } from './user'; import { query, rows, Pool, pool } from './db';
        vi.mock('./db', { spy: true });
        test('CallsThrough', () => {
          expect([load(), rows, new Pool().size(), pool.size()]).toEqual(['real', [1], 2, 2]);
          expect(query).toHaveBeenCalledTimes(1);
        });`,
      'later.test.ts': `${HEADER} import { add } from './counter';
        test('DoMock', async () => {
          vi.doMock('./db', () => ({ query: () => 'now' }));
          expect((await import('./user')).load()).toBe('now');
          vi.doUnmock('./db');
          vi.resetModules();
          expect((await import('./user')).load()).toBe('real');
        });
        test('Reset', async () => { add(); vi.resetModules(); expect((await import('./counter')).count).toBe(0); });
        test('ImportMock', async () => expect((await vi.importMock('./db')).query()).toBeUndefined());
        test('Settled', async () => { let done; import('./mail').then(() => { done = true; }); await vi.dynamicImportSettled(); expect(done).toBe(true); });
        test('MockObject', () => expect(vi.mockObject({ a: { f: () => 1 } }).a.f()).toBeUndefined());`,
      'own.test.ts': `import { test, expect } from 'vitest'; const seen = []; const vi = { mock: (x) => seen.push(x) }; vi.mock('a');
        test('AnotherViStaysInPlace', () => expect(seen).toEqual(['a']));`,
      'awaited.test.ts': `import { load } from './user'; const { test, expect, vi } = await import('vitest');
        vi.mock('./db', () => ({ query: () => 'awaited' })); test('Works', () => expect(load()).toBe('awaited'));`,
      'helper.test.ts': `${HEADER} import './support/mocks'; import { id } from 'not-installed'; import { load } from './user';
        test('MocksFromAHelper', () => expect([id, load()]).toEqual([1, 'helper']));`,
      'support/mocks.ts': `import { vi } from 'vitest';
        vi.mock('not-installed', () => ({ id: 1 })); vi.mock('../db', () => ({ query: () => 'helper' }));`,
      'z.test.ts': `${HEADER} import { load } from './user'; import compiled, { named, absent } from 'compiled'; import { send } from 'transport';
        test('NothingIsLeft', () => expect([load(), send()]).toEqual(['real', 'real send']));
        test('Interop', () => expect([compiled(), named, absent]).toEqual(['compiled default', 1, undefined]));
        test('CommonJsNames', () => expect([require('path').basename(__filename), __dirname]).toEqual(['z.test.ts', import.meta.dirname]));
        test('MetaEnv', () => { vi.stubEnv('PROD', true); expect(import.meta.env).toMatchObject({ MODE: 'test', PROD: true, SSR: true }); });`,
    };
    assertAllPassed(await runProject(files, ['--workers', '1']), 19);
  });

  test('ReachesOnlyInlinedPackages', async () => {
    const body = (
      sent,
    ) => `${HEADER} import { call } from 'client'; vi.mock('transport', () => ({ send: () => 'fake' }));
      test('${sent}', () => expect(call()).toBe('${sent}'));`;
    const client = {
      'node_modules/client/package.json': '{ "type": "module" }',
      'node_modules/client/index.js': `export { send as call } from 'transport';`,
    };
    const config = `export default { test: { projects: [{ test: { include: ['a.js'], server: { deps: { inline: [/node_modules.cli/] } } } },
      { test: { include: ['b.js'] } }] } };`;
    assertAllPassed(
      await runProject(
        { ...PACKAGES, ...client, 'vitest.config.js': config, 'a.js': body('fake'), 'b.js': body('real send') },
        ['--workers', '1'],
      ),
      2,
    );
  });

  test('LendsEachCommonJsNameWhateverElseTheFileSays', async () => {
    const types = { exports: 'object', module: 'object', require: 'function', __dirname: 'string' };
    const files = Object.entries(types).map(([name, type], index) => [
      `f${index}.test.js`,
      `${HEADER}test('T', () => expect(typeof ${name}).toBe('${type}'));`,
    ]);
    assertAllPassed(await runProject(Object.fromEntries(files)), files.length);
  });

  test('ResetsOnlyTheListedPackages', async () => {
    const counter = (name) => ({
      [`node_modules/${name}/package.json`]: '{ "type": "module" }',
      [`node_modules/${name}/index.js`]: 'let last = 0; export const next = () => ++last;',
    });
    const files = {
      ...counter('kept'),
      ...counter('listed'),
      'tmock.config.js': `export default { freshPackages: ['listed'] };`,
      'a.test.js': `${HEADER} const count = async () => [(await import('kept')).next(), (await import('listed')).next()];
        test('T', async () => { await count(); vi.resetModules(); expect(await count()).toEqual([2, 1]); });`,
    };
    assertAllPassed(await runProject(files), 1);
  });

  test('KeepsStackLinesTrue', async () => {
    const { events, messages } = await runProject({
      ...SOURCES,
      'body.test.ts': `${HEADER}vi.mock('./db',\n() => ({}));\ntest('T', () => {\n  throw new Error('x');\n});`,
      'factory.test.ts': `${HEADER}import './user';\n\nvi.mock('./db', () => {\n  throw new Error('x');\n});`,
      'nested.test.ts': `${HEADER}import './user';\ntest('T', () => {\n  vi.mock('./db', () => {\n\n    throw new Error('x');\n  });\n});`,
      'early.test.ts': `${HEADER}import './user'; import { send } from './mail';\nvi.mock('./db', () => ({ query: send }));`,
    });
    const places = events.flatMap(({ failures = [] }) =>
      failures.map(({ location: at, message }) => (at ? `${at.file}:${at.line}:${at.column}` : message)),
    );
    assert.deepEqual(places.sort(), [
      'body.test.ts:5:9',
      'early.test.ts:3:33',
      'factory.test.ts:5:9',
      'nested.test.ts:6:11',
    ]);
    assert.match(Object.values(messages).join(), /"send" from '.\/mail' is used before it has been imported/);
  });
});

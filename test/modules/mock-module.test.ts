import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';
import { assertAllPassed, PACKAGES } from './support.ts';

const HEADER = `import assert from 'node:assert/strict'; import { test, mockModule } from 'tmock';\n`;
const SOURCES = {
  ...PACKAGES,
  'db.ts': `export const query = () => 'real'; export const name = 'db';`,
  'user.ts': `import { query, name } from './db.ts'; export const load = () => query(); export const from = () => name;`,
  'legacy.cjs': `const os = require('os'); const { send } = require('transport');
    module.exports = () => [os.platform(), send()];`,
};

describe('mockModule', () => {
  test('ReplacesFilesPackagesAndBuiltInsUntilTheFileEnds', async () => {
    const files = {
      ...SOURCES,
      'a.test.ts': `${HEADER}
        test('File', async () => {
          mockModule('./db.js', async (original) => ({ ...(await original()), query: () => 'fake' }));
          const user = await import('./user.ts');
          assert.deepEqual([user.load(), user.from()], ['fake', 'db']);
        });
        test('CommonJs', async () => {
          mockModule('node:os', () => ({ platform: () => 'plan9' }));
          mockModule('transport', () => ({ send: () => 'fake send' }));
          assert.deepEqual((await import('./legacy.cjs')).default(), ['plan9', 'fake send']);
          assert.equal((await import('os')).default.platform(), 'plan9');
        });
        test('EsPackage', async () => {
          mockModule('esm', () => ({ default: 'fake' }));
          assert.equal((await import('esm')).default, 'fake');
        });
        test('SharedPackagesKeepTheRealOne', async () => assert.equal((await import('client')).call(), 'real send'));
        test('Virtual', async () => {
          mockModule('./generated.ts', () => ({ id: 1 }), { virtual: true });
          assert.equal((await import('./generated.js')).id, 1);
        });`,
      'b.test.ts': `${HEADER} import { load } from './user.ts'; import legacy from './legacy.cjs'; import esm from 'esm';
        test('Real', () => assert.deepEqual([load(), ...legacy(), esm], ['real', process.platform, 'real send', 'real default']));`,
      'c.test.ts': `${HEADER} import './mock-db.ts'; import { load } from './user.ts';
        test('FromAnEarlierImport', () => assert.equal(load(), 'helper'));`,
      'mock-db.ts': `import { mockModule } from 'tmock'; mockModule('./db.ts', () => ({ query: () => 'helper' }));`,
    };
    assertAllPassed(await runProject(files, ['--workers', '1']), 7);
  });

  test('NamesWhatIsWrong', async () => {
    const { messages } = await runProject({
      ...SOURCES,
      'a.test.ts': `${HEADER}
        test('Typo', () => mockModule('./dbb.ts', () => ({})));
        test('NoFactory', () => mockModule('./db.ts'));
        test('Runner', () => mockModule('tmock', () => ({})));
        test('NoObject', async () => { mockModule('esm', () => {}); await import('esm'); });
        test('Partial', async () => { mockModule('./db.ts', () => ({ name: '' })); (await import('./user.ts')).load(); });`,
    });
    assert.match(messages['a.Typo'], /Cannot find module '.\/dbb.ts'.*\n.*virtual: true/);
    assert.match(messages['a.NoFactory'], /wants a specifier and a function/);
    assert.match(messages['a.Runner'], /test runner itself/);
    assert.match(messages['a.NoObject'], /The factory for 'esm' returned undefined/);
    assert.match(messages['a.Partial'], /The mock of '.\/db.ts' has no export "query"/);
  });
});

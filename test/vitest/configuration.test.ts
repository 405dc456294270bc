import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project, runProject } from '../support/project.ts';
import { MODULES, NESTED } from './projects/modules.ts';
import { assertOnlyFailing, manifest, statusesOf } from './support.ts';

const passing = (name: string) => `import { test } from 'vitest';\ntest('${name}', () => {});`;

describe('Modules', () => {
  test('FollowVite', async () => {
    assertOnlyFailing(await runProject({ ...MODULES, 'package.json': manifest(4) }), 15, []);
  });

  test.skipIf(process.platform === 'win32')('StayBesideTheirLinks', async () => {
    const project = new Project({
      'package.json': manifest(4),
      'vitest.config.js': 'export default { resolve: { preserveSymlinks: true } };',
      'shared/price.js': `export { rate } from './rate.js';`,
      'shared/rate.js': 'export const rate = 1;',
      'rate.js': 'export const rate = 2;',
      'a.test.js': `import { expect, test } from 'vitest';
        import { rate } from './price.js';
        test('Linked', () => expect(rate).toBe(2));`,
    });
    symlinkSync(project.path('shared/price.js'), project.path('price.js'));
    assertOnlyFailing(await project.run(), 1, []);
  });
});

describe('Projects', () => {
  test('InheritAndNestInVersion5', async () => {
    const project = new Project({ ...NESTED, 'package.json': manifest(5) });
    assert.deepEqual(Object.keys(statusesOf(await project.run())).sort(), [
      '@shop/lib|c.top,,undefined',
      'app (unit)|b.top,unit,undefined',
      'first|a.top,first,function',
      'second|a.top,second,undefined',
    ]);
    assertOnlyFailing(await project.run(['--project', 'app']), 1, []);
  });

  test('DoNeitherInVersion4', async () => {
    const run = await runProject({
      ...NESTED,
      'package.json': manifest(4, `vitest --exclude c.test.js --project '!app' --project '!first'`),
    });
    assert.deepEqual(Object.keys(statusesOf(run)).sort(), [
      'app|b.top,,undefined',
      'first|a.top,first,undefined',
      'second|a.top,second,undefined',
    ]);
  });

  test('ComeFromAWorkspaceInVersion3AndStartInTheirOrder', async () => {
    const project = (name, groupOrder) => ({ test: { name, include: [`${name}.js`], sequence: { groupOrder } } });
    const run = await runProject({
      'package.json': manifest(3),
      'vitest.workspace.json': JSON.stringify([project('a', 1), project('b', 0)]),
      'a.js': passing('Late'),
      'b.js': passing('Early'),
    });
    assert.deepEqual(Object.keys(statusesOf(run)), ['b|b.Early', 'a|a.Late']);
  });
});

describe('Script', () => {
  test('GivesTheRootModeFiltersAndNamePattern', async () => {
    const run = await runProject({
      'package.json': manifest(5, `vitest run --root web --mode ci -t '^Cart > adds' --exclude '**/old/**' unit`),
      'web/vitest.config.cjs': `module.exports = async ({ mode }) => ({ test: { include: ['**/*.' + mode + '.js'] } });`,
      'web/unit/a.ci.js': `import { describe, test } from 'vitest';
        describe('Cart', () => { test('adds', () => {}); test('removes', () => {}); });`,
      'web/unit/old/b.ci.js': 'throw new Error("excluded");',
      'web/system/c.ci.js': 'throw new Error("filtered");',
    });
    assert.deepEqual(statusesOf(run), { 'Cart.adds': 'passed' });
  });
});

test('ExcludesAFolderThatEndsInASlash', async () => {
  const run = await runProject({
    'package.json': manifest(4),
    'vitest.config.js': `export default { test: { include: ['spec/**/*.js'], exclude: ['spec/data/'] } };`,
    'spec/a.js': passing('A'),
    'spec/data/sample.js': '',
    'spec/data/deep/sample.js': '',
  });
  assertOnlyFailing(run, 1, []);
});

test('RefusesByNameWhatItCannotFollow', async () => {
  const { code, stderr } = await runProject({
    'package.json': manifest(4, 'vitest related --changed a.test.js:3'),
    'vitest.config.js': `export default {
      define: { 'typeof window': '"object"' }, esbuild: { drop: ['console'] },
      resolve: { alias: [{ find: 'a', replacement: 'b', customResolver() {} }] },
      test: { environment: 'edge-runtime', pool: 'workerd', css: true, runner: './own.js', typecheck: { enabled: true, checker: 'no-such-checker' },
        onUnhandledError() {}, deps: { interopDefault: false }, isolate: false, madeUp: 1 },
    };`,
    'a.scss': '',
    'a.test-d.ts': '',
    'a.test.js': passing('Unrun'),
  });
  assert.equal(code, 2);
  assertGolden('vitest/refusals.txt', stderr);
});

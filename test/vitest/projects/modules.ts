const pack = (name: string, fields: object) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...fields }),
});

/** How modules are found, compiled and evaluated. */
export const MODULES = {
  'vitest.config.js': `export default ({ mode }) => ({
    define: { __MODE__: JSON.stringify(mode), __HOST__: 'globalThis.host' },
    assetsInclude: ['**/*.glb'],
    esbuild: { jsx: 'transform', jsxFactory: 'h', jsxInject: "import { h } from './h.js'" },
    oxc: { jsx: { runtime: 'classic', pragma: 'h' }, jsxInject: "import { h } from './h.js'" },
    resolve: { dedupe: ['single'] },
    ssr: { resolve: { conditions: ['edge'], mainFields: ['source'] } },
    test: { css: { include: [/applied/] }, server: { deps: { inline: [/inlined/] } } },
  });`,
  '.env': 'VITE_HOST=shop\nVITE_URL=http://${VITE_HOST}/\n',
  'tsconfig.json': '{ "compilerOptions": { "paths": { "single": ["./wrong.js"] } } }',
  'wrong.js': 'export const copy = "mapped";',
  ...pack('checks', { exports: { development: './loud.cjs', default: './quiet.cjs' } }),
  'node_modules/checks/loud.cjs': 'exports.level = "loud";',
  'node_modules/checks/quiet.cjs': 'exports.level = "quiet";',
  ...pack('layout', { main: 'index.js' }),
  'node_modules/layout/index.js': 'exports.level = require("checks").level;',
  ...pack('runtime', { type: 'module', exports: { edge: './edge.js', default: './none.js' } }),
  'node_modules/runtime/edge.js': 'export default "edge";',
  ...pack('fields', { type: 'module', main: 'main.js', source: 'source.js' }),
  'node_modules/fields/main.js': 'export default "main";',
  'node_modules/fields/source.js': 'export default "source";',
  ...pack('inlined', { type: 'module', main: 'index.js' }),
  'node_modules/inlined/index.js': 'export { hostname } from "node:os";',
  ...pack('single', { type: 'module', main: 'index.js' }),
  'node_modules/single/index.js': 'export const copy = "root";',
  'widgets/node_modules/single/package.json': '{ "type": "module", "main": "index.js" }',
  'widgets/node_modules/single/index.js': 'export const copy = "own";',
  'widgets/index.js': 'export { copy } from "single";',
  'both.js': 'export default "js";',
  'both.ts': 'export default "ts";',
  'slow.js': 'await new Promise((done) => setTimeout(done, 10));\nglobalThis.isReady = true;',
  'next.js': 'export const sawReady = globalThis.isReady;',
  'user.js': 'import { post } from "./post.js";\nexport const user = { post };\nexport default class {}',
  'post.js': 'import User, { user } from "./user.js";\nexport const post = { early: [user, User], late: () => user };',
  'app.js': 'export const name = "shop";\nexport const plugin = await import("./plugin.js");',
  'plugin.js': 'import { name } from "./app.js";\nexport const title = name + "!";',
  'h.js': 'export const h = (tag) => "made " + tag;',
  'view.jsx': 'export default <p />;',
  'ship.glb': 'not code',
  'applied.module.css': '.box > :global(.any) { width: 1.5px }',
  'left.module.css': '',
  'm.test.js': `import { expect, test, vi } from 'vitest';
    import './slow.js';
    import { sawReady } from './next.js';
    import { user } from './user.js';
    import { plugin } from './app.js';
    vi.mock('node:os', () => ({ hostname: () => 'mocked' }));
    const defaultOf = async (loading) => (await loading).default;
    test('ImportsInTurn', () => expect(sawReady).toBe(true));
    test('EarlyReadIsUndefined', () => expect([user.post.early, user.post.late()]).toEqual([[undefined, undefined], user]));
    test('AwaitsAModuleThatImportsItBack', () => expect(plugin.title).toBe('shop!'));
    test('DevelopmentInsidePackages', async () => expect((await import('layout')).level).toBe('loud'));
    test('Conditions', async () => expect(await defaultOf(import('runtime'))).toBe('edge'));
    test('MainFields', async () => expect(await defaultOf(import('fields'))).toBe('source'));
    test('DedupesAndIgnoresPaths', async () => expect((await import('./widgets/index.js')).copy).toBe('root'));
    test('JavaScriptComesFirst', async () => expect(await defaultOf(import('./both'))).toBe('js'));
    test('MocksReachInlinedPackages', async () => expect((await import('inlined')).hostname()).toBe('mocked'));
    test('RequireSeesNoMock', () => expect(require('node:os').hostname()).not.toBe('mocked'));
    test('FromTheRoot', async () => expect(await defaultOf(import('/both.js'))).toBe('js'));
    test('Jsx', async () => expect(await defaultOf(import('./view.jsx'))).toBe('made p'));
    test('Assets', async () => expect(await defaultOf(import('./ship.glb'))).toBe('/ship.glb'));
    test('StyleSheets', async () => {
      expect(await defaultOf(import('./applied.module.css'))).toEqual({ box: expect.stringMatching(/^_box_/) });
      expect((await defaultOf(import('./left.module.css'))).any).toBe('_any_' + (await import('node:crypto')).createHash('sha1').update('left.module.css').digest('hex').slice(0, 6));
    });
    test('Defines', () => { globalThis.host = 'here'; expect([__MODE__, __HOST__, import.meta.env.VITE_URL, process.env.BASE_URL]).toEqual(['test', 'here', 'http://shop/', '/']); });`,
};

const SHOWS = `import { expect, inject, test } from 'vitest';
  test([process.env.FROM, inject('owner'), typeof describe].join(), () => {});`;

/** Each test's name shows what its project has inherited. */
export const NESTED = {
  'vitest.config.js': `export default { test: {
    globals: true, env: { FROM: 'top' },
    projects: [
      { test: { name: 'first', include: ['a.test.js'], globalSetup: './owner.js' } },
      async () => ({ extends: false, test: { name: { label: 'second' }, include: ['a.test.js'], globalSetup: './owner.js' } }),
      'packages/*',
    ],
  } };`,
  'owner.js': `export const setup = (project) => project.provide('owner', project.name);`,
  'a.test.js': SHOWS,
  'packages/app/vitest.config.js': `export default { test: { name: 'app', projects: [{ test: { name: 'unit', provide: { owner: 'unit' } } }] } };`,
  'packages/app/b.test.js': SHOWS,
  'packages/lib/package.json': '{ "name": "@shop/lib", "type": "module" }',
  'packages/lib/c.test.js': SHOWS,
};

export const TYPES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'preserve', target: 'es2022', skipLibCheck: true, types: [] },
    include: ['*.ts'],
  }),
  'vitest.config.js': `export default { test: { globals: true, typecheck: { include: ['*.test-d.ts', 'both.test.ts'] } } };`,
  'globals.d.ts': `type Declare = (name: string, body: () => void) => void;
    declare const test: Declare & { skip: Declare };
    declare const describe: Declare;`,
  'a.test-d.ts': `describe('Types', () => {
  test('Holds', () => {
    throw new Error('This is never run.');
  });
  test('FailsAtItsEnd', () => {
    interface Row { id: number }
    const row: Row = { id: 1 };
    // @ts-expect-error
    row.id;
  });
  test.skip('Skipped', () => { const text: string = 1; });
});
export {};`,
  'bare.test-d.ts': 'export const count: number = 1;',
  'outside.test-d.ts': `test('Beside', () => {});\nexport const count: number = '';`,
  'both.test.ts': `test('Twice', () => { const text: string = 1; });\nexport {};`,
  'source.ts': 'export const name: string = 1;',
};

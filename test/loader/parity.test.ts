import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { cleanEnv, finished, Project, repoRoot, runProject } from '../support/project.ts';

const json = JSON.stringify;

const SHARED = {
  'tsconfig.json': json({
    compilerOptions: {
      strict: true,
      baseUrl: '.',
      paths: { '@lib/*': ['lib/*'] },
      jsx: 'react',
      jsxFactory: 'h',
      experimentalDecorators: true,
      useDefineForClassFields: false,
    },
  }),
  'lib/value.ts': 'export const value: number = 7; export default function () {} export type Only = 1;',
  'lib/folder/index.ts': "export const where = 'index';",
  'lib/both.ts': "export const from = 'ts';",
  'lib/both.js': "export const from = 'js';",
  'lib/counter.ts':
    'export let count = 0; export function bump(this: unknown) { count++; return this; } export const [a, { b = 2, ...rest }] = [1, { c: 3 } as any];',
  'lib/barrel.ts':
    "export * from './counter.js'; export * as all from './value.js'; export { value as renamed, default } from './value.js'; import { where } from './folder/index.js'; export { where, where as 'odd name' }; export const a = 'own';",
  'lib/cycle-a.ts':
    "import { seen } from './cycle-b.js'; export function hoisted() { return 'hoisted'; } export const late = 1; export { seen };",
  'lib/cycle-b.ts':
    "import { hoisted, late } from './cycle-a.js'; let early; try { early = late; } catch (error) { early = (error as Error).name; } export const seen = [hoisted(), early];",
  'lib/plain.cjs':
    'exports.named = 1; exports.self = this === exports; exports.sloppy = (function () { return typeof this; })(); return;',
  'lib/babel.cjs':
    "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'inner'; exports.named = 2;",
  'lib/loop-a.cjs': "exports.early = 1; exports.saw = require('./loop-b.cjs').saw; exports.late = 2;",
  'lib/loop-b.cjs': "exports.saw = Object.keys(require('./loop-a.cjs'));",
  'lib/assign.cts': "import path = require('node:path'); export = { base: path.basename(__filename) };",
  'lib/dynamic.cjs': "module.exports = () => import('./esm.mjs');",
  'lib/esm.mts': "export const kind: string = 'mts';",
  'lib/data.json': '{ "list": [1] }',
  'lib/view.tsx': 'const h = (tag: string, props: object) => ({ tag, props }); export default <b id="x" />;',
  'lib/classes.ts': `const log: string[] = []; const mark = (_: object, key: string) => { log.push(key); };
    export enum Color { Red, Blue = 'b' } export namespace Space { export const inner = 1; }
    export default class { @mark field?: number; constructor(public given = 1) {} static self = this.name; } export { log };`,
  'lib/throws.ts':
    "(globalThis as any).thrown = ((globalThis as any).thrown ?? 0) + 1; throw new RangeError('once'); export {};",
  'node_modules/dual/package.json': json({
    name: 'dual',
    exports: { '.': { import: './i.mjs', require: './r.cjs' }, './sub/*': './*.cjs' },
  }),
  'node_modules/dual/i.mjs': "export const how = 'import'; export default 'esm';",
  'node_modules/dual/r.cjs': "exports.how = 'require';",
  'node_modules/legacy/index.js': 'module.exports = function legacy() {}; module.exports.extra = 1;',
  'node_modules/legacy/deep.js': 'exports.deep = 1;',
  'packages/linked/package.json': json({ name: 'linked', type: 'module', exports: './src/index.js' }),
  'packages/linked/src/index.ts': 'export const linked: boolean = true;',
};

/** Each is a module whose `result` must be the same under tmock as under Node with tsx. */
const CASES = {
  resolution: `import { value } from '@lib/value'; import { where } from './lib/folder'; import { from } from './lib/both.js'; import { kind } from './lib/esm.mjs';
    import { value as v2 } from 'lib/value'; import { value as v3 } from '#internal/value.js'; import { value as v4 } from 'self/value'; import { linked } from 'linked';
    export const result = [value, where, from, kind, v2, v3, v4, linked];`,
  packages:
    "import { how } from 'dual'; import { how as sub } from 'dual/sub/r'; import legacy, { extra } from 'legacy'; import { deep } from 'legacy/deep'; export const result = [how, sub, legacy.name, extra, deep];",
  liveBindings: `import { bump, count } from './lib/counter.js'; const before = count; const self = bump();
    const shadow = (count: number) => { const inner = () => { class bump {} return bump.name; }; return [count, inner()]; };
    count: for (;;) break count;
    export const result = [before, count - before, self, { count, o: { count: 5 }.count, [count]: 1 }, shadow(9), \`\${count}\`, bump?.()];`,
  reExports:
    "import fn, * as barrel from './lib/barrel.js'; export const result = [Object.keys(barrel).sort(), barrel.a, barrel.rest, barrel.all.value, barrel['odd name'], typeof fn];",
  cycle: "import { seen } from './lib/cycle-a.js'; export const result = seen[0];",
  commonJs:
    "import plain, { named } from './lib/plain.cjs'; import babel from './lib/babel.cjs'; import loop from './lib/loop-a.cjs'; import assigned from './lib/assign.cjs'; export const result = [plain, named, babel, loop, assigned];",
  dynamic: `import load from './lib/dynamic.cjs'; const name = './lib/value.js';
    const failure = (promise: Promise<unknown>) => promise.catch((error) => error.code ?? error.name);
    export const result = Promise.all([load().then((m: any) => m.kind), import(name).then((m) => m.value), import('./lib/babel.cjs').then((m) => m.default),
      failure(import('./nowhere.js')), failure(import('dual/hidden')), import('data:text/javascript,export default 4').then((m) => m.default)]);`,
  syntax:
    "import Anonymous, { Color, log, Space } from './lib/classes.js'; import view from './lib/view.jsx'; import data from './lib/data.json'; export const result = [Color, log, Space, new Anonymous(), view, data];",
  meta: 'export const result = [import.meta.url, import.meta.filename, import.meta.dirname];',
  builtins:
    "import fs, { readFileSync } from 'fs'; import * as path from 'node:path'; let error; try { readFileSync('/no/such'); } catch (e) { error = e; } export const result = [fs.readFileSync === readFileSync, path.sep, error instanceof Error];",
};

const ONLY_ES = {
  tag: "import { bump } from './lib/counter.js?tag'; export const result = bump`` === undefined;",
  strict:
    "import * as ns from './lib/value.js'; let wrote = true; try { (ns as any).value = 1; } catch { wrote = false; } export const result = [typeof require, typeof __dirname, wrote, String(ns[Symbol.toStringTag]), ns.default.name];",
  temporalDeadZone: "import { seen } from './lib/cycle-a.js'; export const result = seen;",
  topLevelAwait:
    "import './order-slow.js'; import './order-quick.js'; export const result = (globalThis as any).order;",
  queries:
    "const [a, b] = [await import('./lib/counter.js?a'), await import('./lib/counter.js?b')]; a.bump(); export const result = [a.count, b.count, import.meta.resolve('./lib/none.js'), import.meta.resolve('dual')];",
  errorsAreKept:
    "const errors = [await import('./lib/throws.js').catch((e) => e), await import('./lib/throws.js').catch((e) => e)]; export const result = [errors[0] === errors[1], (globalThis as any).thrown];",
  createRequire:
    "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); export const result = [require('dual').how, require('./lib/value.ts').value, require.resolve('./lib/data.json')];",
};

const ONLY_COMMONJS = {
  names:
    "import { value } from './lib/value'; export const result = [value, __filename, __dirname, typeof module.exports, require('./lib/value').value, require('./lib/value').__esModule];",
  requireCache:
    "const path = require.resolve('./lib/plain.cjs'); const first = require(path); delete require.cache[path]; export const result = [first === require(path), require(path) === require.cache[path]!.exports];",
};

describe('Loader', () => {
  for (const [type, cases] of Object.entries({
    module: { ...CASES, ...ONLY_ES },
    commonjs: { ...CASES, ...ONLY_COMMONJS },
  }))
    test(`BehavesAsNodeWithTsxIn a ${type} package`, async () => {
      const project = new Project({
        ...SHARED,
        ...Object.fromEntries(Object.entries(cases).map(([name, source]) => [`${name}.ts`, source])),
        'package.json': json({
          name: 'self',
          type,
          exports: { './value': './lib/value.ts' },
          imports: { '#internal/*': './lib/*' },
        }),
        'order-slow.ts':
          "const order = ((globalThis as any).order = ['slow starts']); await null; order.push('slow ends');",
        'order-quick.ts': "(globalThis as any).order.push('quick');",
        'all.ts': `${Object.keys(cases)
          .map((name) => `import { result as ${name} } from './${name}.js';`)
          .join('\n')}
          export const all = async () => JSON.stringify({ ${Object.keys(cases).map((name) => `${name}: await ${name}`)} });`,
        'main.ts': "import { all } from './all.js'; all().then(console.log);",
        'main.test.ts':
          "import { test } from 'tmock'; import { all } from './all.js'; test('All', async () => console.log(await all()));",
      });
      mkdirSync(project.path('node_modules'), { recursive: true });
      symlinkSync(project.path('packages/linked'), project.path('node_modules/linked'), 'junction');

      const tsx = join(repoRoot, 'node_modules', 'tsx', 'dist', 'cli.mjs');
      const reference = await finished(
        spawn(process.execPath, [tsx, 'main.ts'], { cwd: project.dir, env: cleanEnv() }),
      );
      assert.equal(reference.code, 0, reference.stderr);
      for (const cache of ['cold', 'warm', "with V8's code"]) {
        const { code, stdout, events } = await project.run(['--timeout', '60000']);
        assert.equal(code, 0, stdout);
        const printed = events.find((event) => event.type === 'output' && event.stream === 'stdout').text;
        assert.deepEqual({ cache, ...JSON.parse(printed) }, { cache, ...JSON.parse(reference.stdout) });
      }
    });

  test('MapsEveryStackToTheSource', async () => {
    const { events } = await runProject({
      'a b (1) #é/a.test.ts':
        "import { test } from 'tmock';\nimport { id } from './id.js';\ntype Gone = 1;\n\ntest('T', () => console.log(id<string>(id(new Error('é').stack!))));",
      'a b (1) #é/id.ts': 'export const id = <T>(value: T) => value;',
    });
    assert.match(
      events.find(({ type }) => type === 'output').text,
      /^Error: é\n {4}at .*a b \(1\) #é.a\.test\.ts:5:43\b/,
    );
  });

  test('NoticesAChangeOfOptions', async () => {
    const project = new Project({
      'a.test.ts':
        "import { test } from 'tmock'; class A { field?: 1 } test('T', () => console.log('field' in new A()));",
    });
    for (const useDefineForClassFields of [true, false]) {
      project.write({ 'tsconfig.json': json({ compilerOptions: { useDefineForClassFields } }) });
      assert.match((await project.run()).stdout, new RegExp(`stdout \\| ${useDefineForClassFields}`));
    }
  });

  test('NamesABrokenTsconfig', async () => {
    const project = new Project({ 'a.test.ts': "import { test } from 'tmock'; test('T', () => {});" });
    for (const [tsconfig, cause] of [
      ['{ "extends": "./gone.json" }', /gone\.json/],
      ['{ "compilerOptions": { "jsx" "react" ', /not valid JSON/],
      ['{ "extends": "./broken.json" }', /broken\.json is not valid JSON/],
    ] as const) {
      project.write({ 'tsconfig.json': tsconfig, 'broken.json': '{ "compilerOptions" { "jsx": "react" } }' });
      const { messages } = await project.run();
      assert.match(messages['a.test.ts'] ?? 'passed', /tsconfig\.json cannot be used/);
      assert.match(messages['a.test.ts'], cause);
    }
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { cleanEnv, finished, Project, runProject } from '../support/project.ts';

const logged = (name: string, rest = '') =>
  `(globalThis.loaded ??= []).push('${name}'); export const ${name} = () => '${name}'; ${rest}`;

const kit = (manifest = {}, files = {}) =>
  Object.fromEntries(
    Object.entries({
      'package.json': JSON.stringify({ name: 'kit', type: 'module', sideEffects: false, ...manifest }),
      'index.js': `export { saw as cut } from './saw.js'; export * from './inner.js'; export * as drills from './drill.js';`,
      'inner.js': `import { nail } from './nail.js'; export { nail }; export * from './glue.js';`,
      'saw.js': logged('saw'),
      'nail.js': logged('nail'),
      'glue.js': logged('glue', 'export let count = 0; export const bump = () => count++;'),
      'drill.js': logged('drill'),
      ...files,
    }).map(([name, text]) => [`node_modules/kit/${name}`, text]),
  );

const testFile = (imports: string, body: string) =>
  `import assert from 'node:assert/strict'; import { test } from 'tmock'; ${imports}\ntest('It', async () => { ${body} });`;
const loads = (imports: string, names: string[]) =>
  testFile(imports, `assert.deepEqual(globalThis.loaded, ${JSON.stringify(names)});`);
const ALL = ['saw', 'nail', 'glue', 'drill'];

async function assertPasses(files) {
  const { code, stdout } = await runProject(files);
  assert.equal(code, 0, stdout);
}

describe('Barrels', () => {
  test('an import by name runs only the modules behind its names, and any other runs all', () =>
    assertPasses({
      ...kit(),
      'renamed.test.js': loads(`import { cut } from 'kit'; cut();`, ['saw']),
      'nested.test.js': loads(`import { glue, cut } from 'kit'; glue();`, ['saw', 'glue']),
      'namespace.test.js': loads(`import { drills } from 'kit'; drills.drill();`, ['drill']),
      'whole.test.js': loads(`import * as all from 'kit';`, ALL),
      'bare.test.js': loads(`import 'kit';`, ALL),
      'dynamic.test.js': loads(`await import('kit');`, ALL),
    }));

  test('a package that does not declare it, or that is listed, runs whole', async () => {
    const whole = { 'a.test.js': loads(`import { cut } from 'kit';`, ALL) };
    await assertPasses({ ...kit({ sideEffects: ['./glue.js'] }), ...whole });
    await assertPasses({ ...kit(), ...whole, 'tmock.config.js': `export default { freshPackages: ['kit'] };` });
  });

  test("a barrel with code, or with another package's effects behind it, runs whole", () =>
    assertPasses({
      ...kit(
        {},
        {
          'code.js': `export * from './index.js'; export const version = 1;`,
          'outer.js': `export { cut } from './index.js'; export { fill } from 'polyfill';`,
        },
      ),
      'node_modules/polyfill/package.json': '{ "type": "module" }',
      'node_modules/polyfill/index.js': logged('fill'),
      'code.test.js': loads(`import { cut } from 'kit/code.js';`, ALL),
      'outer.test.js': loads(`import { cut } from 'kit/outer.js';`, ['saw', 'fill']),
    }));

  test('bindings stay live, each module has one instance, and a spy on the barrel is seen', () =>
    assertPasses({
      ...kit(),
      'a.test.js': testFile(
        `import { bump, count, cut } from 'kit'; import { onCall, returns, spy } from 'tmock';`,
        `bump(); const all = await import('kit'); all.bump();
         assert.deepEqual([count, all.count, globalThis.loaded], [2, 2, ['saw', 'glue', 'nail', 'drill']]);
         onCall(spy(all, 'cut')).willByDefault(returns('spied')); assert.equal(cut(), 'spied');`,
      ),
    }));

  test("a cycle is entered in the barrel's order", () =>
    assertPasses({
      ...kit(
        {},
        {
          'index.js': `export * from './child.js'; export * from './base.js';`,
          'base.js': `import { Child } from './child.js'; export class Base { make() { return new Child(); } }`,
          'child.js': `import { Base } from './base.js'; export class Child extends Base {}`,
        },
      ),
      'a.test.js': testFile(`import { Base } from 'kit';`, 'assert.ok(new Base().make() instanceof Base);'),
    }));

  test('a name that is missing or ambiguous is still an error', async () => {
    const { messages } = await runProject({
      ...kit({}, { 'index.js': `export * from './saw.js'; export * from './two.js';`, 'two.js': logged('saw') }),
      'missing.test.js': testFile(`import { plane } from 'kit';`, ''),
      'ambiguous.test.js': testFile(`import { saw } from 'kit';`, ''),
    });
    const named = Object.values(messages).map(
      (text) => /'kit' does not provide an export named '(\w+)'/.exec(text)?.[1],
    );
    assert.deepEqual(named.sort(), ['plane', 'saw']);
  });

  test('in generated packages every name has the value that Node gives it', async () => {
    const edges = fc.array(fc.record({ to: fc.nat(6), star: fc.boolean() }), { maxLength: 3 });
    const module = fc.record({ edges, isBarrel: fc.boolean(), waits: fc.boolean() });
    const sample = fc.sample(fc.array(module, { minLength: 7, maxLength: 7 }), { seed: 17, numRuns: 40 });
    const files = {};
    const entries = sample.flatMap((modules, n) => {
      files[`node_modules/p${n}/package.json`] = '{ "type": "module", "sideEffects": false }';
      for (const [own, { edges, isBarrel, waits }] of modules.entries()) {
        const passed = edges.map(({ to, star }, k) =>
          star ? `export * from './${to}.js';` : `export { v${to} as r${own}x${k} } from './${to}.js';`,
        );
        const value = isBarrel
          ? `export { v as v${own} } from './leaf${own}.js';`
          : `export const v${own} = ${waits ? 'await ' : ''}${own};`;
        files[`node_modules/p${n}/${own}.js`] = [...passed, value].join('\n');
        files[`node_modules/p${n}/leaf${own}.js`] = `export const v = ${waits ? 'await ' : ''}'leaf ${own}';`;
      }
      return ['v0', 'v3', 'v6', 'r0x0', 'r2x1'].map((name) => {
        files[`${n}-${name}.js`] = `export { ${name} as default } from 'p${n}/0.js';`;
        return `./${n}-${name}.js`;
      });
    });
    const all = `const values = []; for (const entry of ${JSON.stringify(entries)})
      values.push(await import(entry).then((found) => found.default, (error) => error.name));`;
    const project = new Project({ ...files, 'main.js': `${all} console.log(JSON.stringify(values));` });
    const { stdout } = await finished(spawn(process.execPath, ['main.js'], { cwd: project.dir, env: cleanEnv() }));
    assert.match(stdout, /leaf 3/);
    project.write({ 'a.test.js': testFile('', `${all} assert.deepEqual(values, ${stdout});`) });
    const run = await project.run(['--timeout', '60000']);
    assert.equal(run.code, 0, run.stdout);
  });
});

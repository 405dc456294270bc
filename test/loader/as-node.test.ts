// The same JavaScript runs under plain Node and under tmock, as a package and as the project's own.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { cleanEnv, finished, Project } from '../support/project.ts';

const PLACES = ['node_modules/subject', 'own'];

/** `main.js` must export a promise of plain data as its default. */
async function assertAsUnderNode(files: Record<string, string>) {
  const all = { 'package.json': '{ "type": "module" }', ...files };
  const placed = PLACES.flatMap((place) => Object.entries(all).map(([name, text]) => [`${place}/${name}`, text]));
  const results = `JSON.stringify([${PLACES.map((place) => `await (await import('./${place}/main.js')).default`)}])`;
  const project = new Project({
    ...Object.fromEntries(placed),
    'main.js': `console.log(${results});`,
    'main.test.js': `import { test } from 'tmock'; const text = ${results}; test('All', () => console.log(text));`,
  });
  const reference = await finished(spawn(process.execPath, ['main.js'], { cwd: project.dir, env: cleanEnv() }));
  assert.equal(reference.code, 0, reference.stderr);
  const { code, stdout, events } = await project.run(['--timeout', '60000']);
  assert.equal(code, 0, stdout);
  const printed = events.find((event) => event.type === 'output' && event.test?.name === 'All').text;
  assert.deepEqual(JSON.parse(printed), JSON.parse(reference.stdout));
}

const graph = fc.array(
  fc.record({
    imports: fc.array(fc.record({ target: fc.nat(5), star: fc.boolean() }), { maxLength: 3 }),
    waits: fc.constantFrom(0, 0, 0, 1, 2),
    throws: fc.integer({ min: 0, max: 14 }).map((lot) => lot === 7),
  }),
  { minLength: 6, maxLength: 6 },
);

function sourceOf({ imports, waits, throws }, own: number) {
  const statements = imports.map(({ target, star }, n) =>
    star ? `export * from './${target}.js';` : `import { v${target} as i${n} } from './${target}.js';`,
  );
  const reads = imports.flatMap(({ star }, n) =>
    star ? [] : `try { log.push(i${n}); } catch (e) { log.push(e.name); }`,
  );
  return `${statements.join('\n')}
    log.push('start ${own}'); ${reads.join(' ')}
    ${'await new Promise(setImmediate);'.repeat(waits)}
    ${throws ? `throw new Error('from ${own}');` : ''}
    export let v${own} = ${own}; log.push('end ${own}');`;
}

describe('AsUnderNode', () => {
  test('GraphsWithCyclesAwaitsAndErrorsRunInTheSameOrder', async () => {
    const graphs = fc.sample(graph, { seed: 11, numRuns: 60 });
    const modules = graphs.flatMap((nodes, g) => nodes.map((node, own) => [`${g}/${own}.js`, sourceOf(node, own)]));
    await assertAsUnderNode({
      ...Object.fromEntries(modules),
      'main.js': `const logs = [];
        for (let g = 0; g < ${graphs.length}; g++) {
          logs.push(globalThis.log = []);
          const outcome = await import('./' + g + '/0.js').then(Object.keys, (error) => error.message);
          for (let turn = 0; turn < 15; turn++) await new Promise(setImmediate);
          log.push(outcome);
        }
        export default logs;`,
    });
  });

  test('ImportsKeepTheirMeaningTheirTextAndTheirMessages', async () => {
    await assertAsUnderNode({
      'a.js': `export let n = 1; export const o = { k: 1 }; export function f() { return this; } export const bump = () => n++;
        export default function () { return n; }`,
      'arrow.js': 'export default () => {}',
      'class.js': 'export default class {}',
      'x.js': 'export const clash = 1, onlyX = 1;',
      'y.js': "export const clash = 2; export { onlyX } from './x.js';",
      'stars.js': "export * from './y.js'; export * from './x.js'; export const middle = 1;",
      'missing.js': "globalThis.ranTooEarly = true; import { none } from './a.js';",
      'main.js': `import d, { bump, f, n, o } from './a.js'
        import * as stars from './stars.js'
        import arrow from './arrow.js'; import Class from './class.js'
        const message = (work) => { try { work() } catch (error) { return error.message } }
        function shadows(n, { o = n } = {}) { { var f = 1 } for (const d of [2]) try { throw 3 } catch (bump) { return [n, o, f, d, bump] } }
        function noSemicolons() {
          let seen = n
          bump()
          f\`\`
          import.meta.url
          switch (n) { case 0: let o; default: seen += typeof d }
          return { n, seen, self: f(), o: o.k, later: () => import('./a.js') }
        }
        const writes = [() => { n = 2 }, () => { n++ }, () => { ({ n } = {}) }, () => { [n = 1] = [] }, () => { for (n of [1]); }]
        const hidden = await Promise.all([new Function('s', 'return import(s)')('node:path'), eval('import("./a.js")')])
        export default [
          shadows(9), noSemicolons(), writes.map(message), [shadows, noSemicolons, d, ...writes].map(String),
          [() => o.nope(), () => n(), () => new o(), () => [...n], () => stars.x.y].map(message),
          [d.name, arrow.name, Class.name], Object.keys(stars), eval('o.k'), hidden[0].sep, hidden[1].o === o,
          await import('./missing.js').catch((error) => [error.name, error.message, globalThis.ranTooEarly]),
          String(Function.prototype.toString),
        ]`,
    });
  });

  test('CommonJsHasItsModulesItsCacheAndItsHooks', async () => {
    await assertAsUnderNode({
      'main.js': `import result from './lib/index.js'; import compiled, { __esModule, hidden, never } from './lib/compiled.js';
        import { createRequire } from 'node:module';
        export default [result, compiled.default, __esModule, hidden, never, createRequire(import.meta.url)('./lib/compiled.js') === compiled];`,
      'lib/package.json': JSON.stringify({ imports: { '#by': { import: './no.js', require: './leaf.js' } } }),
      'lib/compiled.js':
        "Object.defineProperty(exports, '__esModule', { value: true }); Object.defineProperty(exports, 'hidden', { value: 1 }); exports.default = 2; if (!module) exports.never = 3;",
      'lib/leaf.js':
        'exports.parent = module.parent.filename; exports.loaded = module.loaded; exports.main = require.main === module;',
      'lib/user.js': "module.exports = require('./leaf');",
      'lib/throws.js': 'throw new Error(String(exports.tries = ++module.parent.tries));',
      'lib/note.txt': 'text',
      'lib/data.json': '{ "n": 1 }',
      'lib/esm.mjs': 'export default 1; export const two = 2;',
      'lib/extra/found.js': "module.exports = 'found';",
      'lib/index.js': `const Module = require('module'), fs = require('fs'), path = require('path');
        const out = module.exports = {};
        const failure = (work) => { try { work(); } catch (error) { return [error.code, error.message.split('\\n')[0]]; } };
        const again = (id) => { delete require.cache[require.resolve(id)]; return require(id); };
        const leaf = require('./leaf'), entry = require.cache[require.resolve('./leaf')];
        out.module = [leaf, Object.keys(entry).sort(), entry.id, entry.path, entry.paths, entry.loaded, entry instanceof Module, module.children.includes(entry)];
        out.cache = [require('#by') === leaf, again('./leaf') === leaf, Module._cache === require.cache, require('./data') === require('./data.json')];
        module.tries = 0;
        out.errors = ['./throws', './throws', 'nowhere', './nowhere', 'node:nowhere', 7].map((id) => failure(() => require(id)));
        out.resolve = [require.resolve('fs'), require.resolve('node:fs'), require.resolve.paths('fs'), require.resolve('./found', { paths: [path.join(__dirname, 'extra')] })];
        out.esm = Object.entries(require('./esm.mjs'));

        require.cache[require.resolve('./leaf')] = { exports: 'stub', loaded: true };
        out.stub = again('./user');
        const replacing = (owner, key, make, work) => { const real = owner[key]; owner[key] = make(real); try { return work(); } finally { if (real) owner[key] = real; else delete owner[key]; } };
        out.hooks = [
          replacing(Module, '_load', (real) => (id, ...rest) => id === './leaf' ? 'by _load' : real(id, ...rest), () => again('./user')),
          replacing(Module.prototype, 'require', (real) => function (id) { return id === './leaf' ? 'by require' : real.call(this, id); }, () => again('./user')),
          replacing(Module, '_resolveFilename', (real) => (id, ...rest) => real.call(Module, id === 'alias' ? './data' : id, ...rest), () => require('alias')),
          replacing(require.extensions, '.txt', () => (module, name) => { module.exports = fs.readFileSync(name, 'utf8'); }, () => require('./note')),
          replacing(require.extensions, '.js', (real) => (module, name) => {
            const compile = module._compile;
            module._compile = (code, name) => compile.call(module, code.replace("require('./leaf')", "'by _compile'"), name);
            real(module, name);
          }, () => again('./user')),
        ];
        const made = new Module('made', module);
        made._compile('module.exports = [__filename, typeof require];', path.join(__dirname, 'made.js'));
        module.paths.push(path.join(__dirname, 'extra'));
        out.made = [made.exports, made.parent === module, require('found')];`,
    });
  });
});

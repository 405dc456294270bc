import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { mentionsIn } from '../../runner/features/changed/mentions.ts';
import { reachOf } from '../../runner/features/changed/reach.ts';
import { Project } from '../support/project.ts';

const SIZE = 8;
const TESTS = 3;
const FORMS = [
  (name) => `import { x } from '${name}';`,
  (name) => `import {\r\n  x, // it's "x"\r\n} from "${name}"`,
  (name) => `import x /* it's */ from /* c */ '${name}';`,
  (name) => `import '${name}';`,
  (name) => `export*from"${name}";`,
  (name) => `export * as all from '${name}';`,
  (name) => `const later = () => import(/* chunk */ \`${name}\`);`,
  (name) => `const quote = /'/; if (never) require('${name}');`,
  (name) => `import x = require("${name}");`,
  (name) => `const text = 'comes from '; import y from '${name}';`,
  (name) => `await vi.importActual<typeof X>('${name}');`,
  (name) => `const jsx = <p>don't</p>; import('${name}', { with: {} });`,
];
const FILES = [(n) => `src/m${n}.ts`, (n) => `src/m${n}/index.js`, (n) => `src/deep/m${n}.tsx`];

function specifierOf(from: string, to: string, spelling: number) {
  const short = to.replace(/(\/index)?\.\w+$/, '');
  const relative = (path) => `./${posix.relative(posix.dirname(from), path)}`.replace(/^\.\/$/, './index');
  return [relative(to), relative(short), short.replace('src', '@')][spelling];
}

const edge = fc.record({ to: fc.nat(SIZE - 1), form: fc.nat(FORMS.length - 1), spelling: fc.nat(2) });
const node = fc.record({ edges: fc.array(edge, { maxLength: 2 }), place: fc.nat(FILES.length - 1) });
const graph = fc.array(node, { minLength: SIZE + TESTS, maxLength: SIZE + TESTS });

describe('Reach', () => {
  test('in generated graphs an edit selects just the tests that reach it, and a deletion at least those', () => {
    const project = new Project();
    let round = 0;
    const holds = (nodes, changed, isDeleted) => {
      const folder = `p${round++}`;
      const root = project.path(folder);
      mkdirSync(root);
      const names = nodes.map(({ place }, n) => (n < SIZE ? FILES[place](n) : `test/t${n}.test.ts`));
      for (const [n, { edges }] of nodes.entries()) {
        const lines = edges.map(({ to, form, spelling }) => FORMS[form](specifierOf(names[n], names[to], spelling)));
        project.write({ [`${folder}/${names[n]}`]: lines.join('\n') });
      }
      if (isDeleted) rmSync(join(root, names[changed]));
      const reaches = (start) => {
        const seen = new Set([start]);
        for (const n of seen) for (const { to } of nodes[n].edges) seen.add(to);
        return seen.has(changed);
      };
      const lists = { conditions: [], sharedPackages: [], freshPackages: [], execArgv: [] };
      const settings = { ...lists, root, configDir: root, alias: { '@': join(root, 'src') } };
      const files = names.slice(SIZE).map((file) => ({ file, path: join(root, file) }));
      const chosen = reachOf(files, [join(root, names[changed])], settings).files;
      const wanted = files.filter((_, n) => reaches(SIZE + n));
      assert.deepEqual(isDeleted ? chosen.filter((file) => wanted.includes(file)) : chosen, wanted);
    };
    fc.assert(fc.property(graph, fc.nat(SIZE - 1), fc.boolean(), holds), { seed: 17, numRuns: 150 });
  });

  test('comments, types and the names of tests are no imports', () => {
    const text = `// import './a';\n/**\n * require(x)\n */\nimport type { T } from './t';\ntest('reads from "disk"', f);`;
    const { specifiers, paths, doubt } = mentionsIn(text, false);
    assert.deepEqual([[...specifiers], paths, doubt], [[], [], undefined]);
    assert.deepEqual([...mentionsIn(text, true).specifiers], ['./t']);
  });

  test('what no text can tell is doubt', () => {
    const doubts = [
      'import(name)',
      `require('./locales/' + name)`,
      'import(`./${name}.js`)',
      `import.meta.glob('./*.ts')`,
      'const load = createRequire(import.meta.url);',
      `import { readdirSync } from 'node:fs';`,
      `const { fork } = require('child_process');`,
    ];
    for (const text of doubts) assert.ok(mentionsIn(text, false).doubt, text);
    assert.equal(mentionsIn(`import { appendFileSync } from 'node:fs';`, false).doubt, undefined);
  });
});

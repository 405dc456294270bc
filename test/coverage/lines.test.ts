import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { BLOCK, Project } from '../support/project.ts';
import { deadLines, parseLcov, shop, uncoveredLines } from './shop.ts';

const LONG = { timeout: 60_000 };
const passing = (head, body = '') => `import { test } from 'tmock';\n${head}\ntest('t', async () => { ${body} });`;
const GOLD_LINE = 17;

async function lcovOf(project, args = []) {
  const { code, stdout, stderr } = await project.tmock(['run', '--coverage', ...args]);
  return { code, stdout, stderr, lcov: project.read('coverage/lcov.info') };
}

describe('Covered lines', () => {
  test('are the same on one worker, on several, in processes and from the cache', LONG, async () => {
    const project = new Project(shop());
    await project.tmock([]);
    const { code, stdout, lcov } = await lcovOf(project, ['--workers=1']);
    assert.equal(code, 0);
    assert.deepEqual(uncoveredLines(lcov), deadLines);
    assert.match(stdout, /cart\.ts +\| +80 .* 13,23 .*\n4 passed, 0 failed\n$/s);
    assert.match(lcov, /^FNDA:0,unused$/m);
    assert.match(lcov, /^FNDA:2,price$/m);
    assert.doesNotMatch(lcov, /^FN:.*(__name|initializer)/m);
    assert.match(project.read('coverage/price.ts.html'), /Tier\.Gold/);
    for (const flag of ['--workers=3', '--isolate=process']) assert.equal((await lcovOf(project, [flag])).lcov, lcov);
  });

  test('add up over repeats, and over a module that was forgotten and compiled again', LONG, async () => {
    const fillers = Array.from({ length: 85 }, (_, index) => [`d${index}.test.js`, passing('')]);
    const project = new Project(shop());
    const repeated = (await lcovOf(project, ['--repeat=20', '--workers=2'])).lcov;
    assert.equal(parseLcov(repeated)['src/price.ts'][GOLD_LINE], 20);
    assert.deepEqual(uncoveredLines(repeated), deadLines);

    project.write(Object.fromEntries(fillers));
    const { lcov } = await lcovOf(project, ['--workers=1']);
    assert.deepEqual(uncoveredLines(lcov), deadLines);
    assert.match(lcov, /^FNDA:2,price$/m);
  });

  test('add up beside a large package, for which workers read the counters less often', LONG, async () => {
    const numbers = Array.from({ length: 11 }, (_, index) => index);
    const project = new Project({
      'node_modules/large/index.js': `exports.all = [${'() => 1,'.repeat(4000)}];`,
      'parts.js': `import 'large';\n${[...numbers, 99].map((n) => `export function f${n}() { return ${n}; }`).join('\n')}`,
      ...Object.fromEntries(
        numbers.map((n) => [`t${n}.test.js`, passing(`import { f${n} } from './parts.js';`, `f${n}();`)]),
      ),
    });
    // The second run saves the package's code, and the third uses it.
    for (const flags of [[], ['--workers=2'], ['--pool=processes']]) {
      const { lcov } = await lcovOf(project, flags);
      assert.deepEqual(Object.values(parseLcov(lcov)['parts.js']), [...numbers.map(() => 1), 0]);
    }
  });

  test('outlast a worker that dies, and count failing tests', LONG, async () => {
    const project = new Project({ ...shop(), 'dies.test.ts': passing('', BLOCK) });
    const { code, lcov } = await lcovOf(project, ['--workers=1', '--timeout=1000']);
    assert.equal(code, 1);
    assert.deepEqual(uncoveredLines(lcov), deadLines);
  });

  test('are found in files of every kind', LONG, async () => {
    const branch = ['export function f(a: boolean) {', '  if (a) {', '    return 1;', '  }', '  return 2;', '}', ''];
    const project = new Project({
      'crlf.ts': `\ufeff${branch.join('\r\n')}`,
      'wide é.ts': Buffer.from(`\ufeff${branch.join('\n')}`, 'utf16le'),
      'bin.ts': `#!/usr/bin/env node\n${branch.join('\n')}//# sourceMappingURL=gone.map\n`,
      'guard.ts': 'export function f(a: boolean) {\n  if (!a) return 1;\n  return 2;\n}\n',
      'dynamic.cjs': "exports.f = (a) => {\n  if (a) {\n    return import('node:fs');\n  }\n};\n",
      'native.cjs': 'exports.f = (a) => {\n  if (a) {\n    return 1;\n  }\n};\n',
      'node_modules/caller/index.js': "exports.f = require('../../native.cjs').f;",
      'throws.ts': "throw new Error('no');\n",
      'blocked.ts': "import './throws.ts';\nexport const a = 1;\n",
      'broken.ts': 'export const = ;\n',
      'class.ts': `${branch.join('\n')}export class Late {}\n`,
      'empty.ts': '',
      'sorter.js': 'sort();\n',
      'a.test.ts': passing(
        '',
        `for (const name of ['./class', './crlf', './wide é', './bin', './guard', './dynamic.cjs', 'caller'])
           (await import(name)).f(false);
         await import('./blocked.ts').catch(() => {});`,
      ),
    });
    const { code, lcov, stdout, stderr } = await lcovOf(project, ['--timeout=50000']);
    assert.equal(code, 0, stdout);
    assert.deepEqual(uncoveredLines(lcov), {
      'class.ts': [3],
      'crlf.ts': [3],
      'wide é.ts': [3],
      'bin.ts': [4],
      'guard.ts': [3],
      'dynamic.cjs': [3],
      'native.cjs': [3],
      'throws.ts': [],
      'blocked.ts': [2],
      'sorter.js': [1],
    });
    assert.match(stderr, /^tmock: Coverage leaves out broken\.ts, which does not compile: Expected identifier/);
  });
});

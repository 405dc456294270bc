import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { BLOCK, Project } from '../support/project.ts';
import { deadLines, parseLcov, shop, uncoveredLines } from './shop.ts';

const LONG = { timeout: 60_000 };
const passing = (head, body = '') => `import { test } from 'tmock';\n${head}\ntest('t', async () => { ${body} });`;
const GOLD_LINE = 18;

async function lcovOf(project, args = []) {
  const { code, stdout, stderr } = await project.tmock(['run', '--coverage', ...args]);
  return { code, stdout, stderr, lcov: project.read('coverage/lcov.info') };
}

describe('Covered lines', () => {
  // scripts/compare-coverage.mjs holds the same project against c8.
  test('are the same on one worker, on several, in processes and from the cache', LONG, async () => {
    const project = new Project(shop());
    await project.tmock([]);
    const { code, stdout, lcov } = await lcovOf(project, ['--workers=1']);
    assert.equal(code, 0);
    assert.deepEqual(uncoveredLines(lcov), deadLines);
    assert.match(stdout, /cart\.ts +\| +89\.28 .*13-14,23.*\n4 passed, 0 failed\n$/s);
    assert.match(lcov, /^FNDA:0,label$/m);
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
      'ignored.ts': branch.with(2, '    return 1; /* c8 ignore next */').with(3, '  } /* v8 ignore next */').join('\n'),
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
        `for (const name of ['./class', './crlf', './wide é', './bin', './ignored', './guard', './dynamic.cjs', 'caller'])
           (await import(name)).f(false);
         await import('./blocked.ts').catch(() => {});`,
      ),
    });
    const { code, lcov, stdout } = await lcovOf(project);
    assert.equal(code, 0, stdout);
    assert.deepEqual(uncoveredLines(lcov), {
      'class.ts': [3, 4],
      'crlf.ts': [3, 4],
      'wide é.ts': [3, 4],
      'bin.ts': [4, 5],
      'ignored.ts': [],
      'guard.ts': [3],
      'dynamic.cjs': [3, 4],
      'native.cjs': [3, 4],
      'throws.ts': [],
      'blocked.ts': [1, 2],
      'broken.ts': [1],
      'sorter.js': [1],
    });
  });
});

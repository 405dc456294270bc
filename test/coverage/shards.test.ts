import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';

const LONG = { timeout: 60_000 };
const calling = (call: string) => `import { test } from 'tmock';\ntest('t', async () => { ${call}; });`;
const failureIn = ({ stdout }) => /FAIL tmock\.Coverage\n\n(?: {2}.*\n)+/.exec(stdout)![0];

describe('The coverage of shards', () => {
  test('merges to that of one run, and is held to the thresholds once', LONG, async () => {
    const project = new Project({
      'package.json': '{ "type": "module", "devDependencies": { "vitest": "^4.1.0" } }',
      'vitest.config.js': `export default { test: { pool: 'threads', coverage: {
        enabled: true, include: ['src'], reporter: 'lcovonly', reportsDirectory: 'out',
        thresholds: { branches: 100, functions: 100 },
      } } };`,
      'src/parity.js': "export const parity = (n) => (n % 2 ? 'odd' : 'even');\n",
      'src/once.js': 'export const once = 1;\n',
      'src/never.js': 'export function never() {}\n',
      'odd.test.js': calling("(await import('./src/parity.js')).parity(1); await import('./src/once.js')"),
      'even.test.js': calling("(await import('./src/parity.js')).parity(2)"),
    });
    const whole = await project.tmock([]);
    const lcov = project.read('out/lcov.info');
    for (const index of [1, 2]) {
      const { code, stdout } = await project.tmock([`--shard=${index}/2`, `--output=ndjson:shards/${index}.ndjson`]);
      assert.equal(code, 0, stdout);
      assert.match(stdout, /thresholds are left to tmock merge/);
    }
    // The job that merges needs no checkout.
    for (const name of ['out', 'src', 'vitest.config.js']) rmSync(project.path(name), { recursive: true });
    const merged = await project.tmock(['merge', 'shards']);
    assert.deepEqual([whole.code, merged.code, failureIn(merged)], [1, 1, failureIn(whole)]);
    assert.equal(project.read('out/lcov.info'), lcov);
    assert.equal((await project.tmock(['merge', 'shards', '--no-coverage'])).code, 0);

    const second = project.read('shards/2.ndjson');
    const failures = [failureIn(merged)];
    for (const changed of [second.replace(/.*"type":"coverage.*\n/g, ''), second.replace("'odd'", "'ODD'")]) {
      project.write({ 'shards/2.ndjson': changed });
      failures.push(failureIn(await project.tmock(['merge', 'shards'])));
    }
    assertGolden('coverage-merge.txt', failures.join(''));
  });
});

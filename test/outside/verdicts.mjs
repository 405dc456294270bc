// The suite runs on tmock, so a tmock that passed everything would pass its suite too. This runs on `node --test`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const bin = fileURLToPath(new URL('../../dist/tmock.cjs', import.meta.url));

function run(body) {
  const dir = mkdtempSync(join(tmpdir(), 'tmock-outside-'));
  try {
    const header = "import assert from 'node:assert/strict'; import * as tmock from 'tmock';";
    writeFileSync(
      join(dir, 'one.test.ts'),
      `${header}\ntmock.test('Passes', () => {});\ntmock.test('Probe', ${body});`,
    );
    const { status, stdout } = spawnSync(process.execPath, [bin, 'run', '--no-color'], { cwd: dir, encoding: 'utf8' });
    return [status, stdout.trimEnd().split('\n').at(-1)];
  } finally {
    rmSync(dir, { recursive: true });
  }
}

test('a passing test passes', () => assert.deepEqual(run('() => assert.equal(1, 1)'), [0, '2 passed, 0 failed']));

const FAILING = {
  'a thrown error': '() => assert.equal(1, 2)',
  'a rejection': 'async () => { await null; assert.equal(1, 2); }',
  'a non-fatal assertion': '() => { tmock.expectEq({ a: 1 }, { a: 2 }); }',
  'a caught fatal assertion': '() => { try { tmock.assertThat(1, tmock.gt(1)); } catch {} }',
  'an unsatisfied expectation': '() => { tmock.expectCall(tmock.mockFn()); }',
  'process.exit(0)': '() => process.exit(0)',
};
for (const [what, body] of Object.entries(FAILING))
  test(`${what} fails`, () => assert.deepEqual(run(body), [1, '1 passed, 1 failed']));

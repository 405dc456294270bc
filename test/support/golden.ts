import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { repoRoot } from './project.ts';

/** Compares `text` with `test/golden/<name>`. With UPDATE_GOLDEN=1 it writes that file instead. */
export function assertGolden(name: string, text: string) {
  const path = join(repoRoot, 'test', 'golden', name);
  if (process.env.UPDATE_GOLDEN === '1') {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  assert.ok(existsSync(path), `test/golden/${name} is missing. Run with UPDATE_GOLDEN=1, then read what it wrote.`);
  assert.equal(text, readFileSync(path, 'utf8'));
}

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { Project, repoRoot } from '../support/project.ts';
import { runPrinted } from './support.ts';

const page = readFileSync(join(repoRoot, 'docs', 'flaky-tests.md'), 'utf8');

/** Runs, on the project in `shop/`, the page's first command that starts with these words. */
async function follow(start: string) {
  const command = page.split('\n').find((line) => line.startsWith(`$ npx tmock ${start}`));
  const project = new Project();
  cpSync(join(repoRoot, 'test', 'ci', 'shop'), project.dir, { recursive: true });
  return { project, ...(await project.tmock(command!.split(' ').slice(3))) };
}

describe('ThePageOnFlakyTests', () => {
  test('FindsAPolluterAmongTwoHundredTests', async () => {
    const { project, code, stdout } = await follow('bisect');
    assert.equal(code, 0);
    assert.match(
      stdout,
      /Trying 199 tests[\s\S]*fails after:\n {2}Prices\.ShowsDollars \(prices\.spec\.js:\d+\)\nReproduce/,
    );
    assert.match((await runPrinted(project, stdout, 'Reproduce')).stdout, /\n1 passed, 1 failed\n$/);
  });
});

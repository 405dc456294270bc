import assert from 'node:assert/strict';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { Project, repoRoot } from '../support/project.ts';

describe('RealSuites', () => {
  test.each([
    ['hash.js', 12],
    ['hmac-drbg', 32],
  ])('%s passes its %i tests unchanged', async (name, count) => {
    const project = new Project();
    cpSync(join(repoRoot, 'node_modules', name), project.path('suite'), { recursive: true });
    symlinkSync(join(repoRoot, 'node_modules'), project.path('suite/node_modules'), 'junction');
    const { code, stdout } = await project.run(['--globals', '--timeout', '0', 'suite/test/*-test.js']);
    assert.deepEqual([code, stdout.trimEnd().split('\n').at(-1)], [0, `${count} passed, 0 failed`]);
  });
});

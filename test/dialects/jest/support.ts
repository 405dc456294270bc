import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Project, repoRoot } from '../../support/project.ts';

export const manifest = (major, script = 'jest') =>
  JSON.stringify({ scripts: { test: script }, devDependencies: { jest: `${major}` } });
export const config = (values) => `module.exports = ${JSON.stringify(values)};`;

export function jestProject(files, packages = ['expect', 'jest-mock']) {
  const project = new Project({ 'package.json': manifest(30), ...files });
  mkdirSync(project.path('node_modules'), { recursive: true });
  for (const name of packages)
    symlinkSync(join(repoRoot, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  return project;
}

/** Each name says its verdict: it holds "fails" or "skipped", or the entry passes. */
export function assertAsNamed({ verdicts, messages, stderr }, count: number) {
  const named = (name) => (/fails/.test(name) ? 'failed' : /skipped/.test(name) ? 'skipped' : 'passed');
  const wanted = Object.fromEntries(Object.keys(verdicts).map((name) => [name, named(name)]));
  assert.deepEqual(verdicts, wanted, `${JSON.stringify(messages, null, 2)}\n${stderr}`);
  assert.equal(Object.keys(verdicts).length, count, `${Object.keys(verdicts).join('\n')}\n${stderr}`);
}

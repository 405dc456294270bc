import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { cleanEnv, DEFAULT_WORKERS, finished, type Project } from '../support/project.ts';

/** A test file with one suite. A test's body is source text. */
export function suite(name: string, tests: Record<string, string>, top = '') {
  const declared = Object.entries(tests).map(([test, body]) => `  test(${JSON.stringify(test)}, (t) => { ${body} });`);
  return `import * as fs from 'node:fs';
import { afterAll, assertEq, beforeAll, describe, mockFn, provided, skip, test } from 'tmock';
${top}
describe(${JSON.stringify(name)}, () => {
${declared.join('\n')}
});
`;
}

export const FAILS = "throw new Error('no');";

export function passing(count: number) {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`T${index}`, '']));
}

/** The full names of the entries that ended, in order. */
export function ran({ events }) {
  return events.filter((event) => event.type === 'testEnd' && !event.willRetry).map((event) => event.test.fullName);
}

/** Runs, in a shell, the command that follows `label` in the output. */
export function runPrinted(project: Project, output: string, label: string, more = '') {
  const command = new RegExp(`^ *${label}: (.*)$`, 'm').exec(output)?.[1];
  assert.ok(command, `No "${label}" in:\n${output}`);
  return finished(spawn('sh', ['-c', `${command} ${more}`], { cwd: project.dir, env: cleanEnv(DEFAULT_WORKERS) }));
}

/** The verdict of `tmock bisect`, and the tests that it names. */
export function conclusionOf({ stdout }) {
  return /^\S+ (?:fails|is|passed|did|sometimes).*\n(?: {2}.*\n)*/m.exec(stdout)?.[0].replace(/ \(.*\)$/gm, '');
}

export async function assertReproduces(project: Project, { stdout }, totals: string) {
  const replay = await runPrinted(project, stdout, 'Reproduce');
  assert.ok(replay.stdout.endsWith(`\n${totals}\n`), replay.stdout + replay.stderr);
}

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, skip, test } from 'tmock';
import { cleanEnv, finished, Project, repoRoot, tmockBin } from '../support/project.ts';
import { FAILS, suite } from './support.ts';

/** Each name, as CTest shows it where that differs, with its body and its verdict. */
const CASES = [
  ['foo', FAILS, 'Failed'],
  ['foo-bar', '', 'Passed'],
  ['foo:bar', 'skip();', 'Skipped'],
  ['has two words', '', 'Passed'],
  ['f*', '', 'Passed'],
  ['a - b: c', FAILS, 'Failed'],
  ['back\\slash [0]', '', 'Passed', 'back?slash ?0?'],
  ['foo;#1-*\\', '', 'Passed', 'foo??1-*?'],
  ['in [0, 1]', '', 'Passed', 'in %5B0, 1%5D'],
  ['in ]0, 1[', FAILS, 'Failed', 'in %5D0, 1%5B'],
  ['issue #7', FAILS, 'Failed', 'issue ?7'],
  ['lies', `console.log('[  SKIPPED ]'); ${FAILS}`, 'Failed'],
  ['DISABLED_off', FAILS, 'Not Run', 'off'],
] as const;

describe('CTest', () => {
  test('GivesEachTestItsOwnVerdictWithTheSetUpInTheManual', async () => {
    if (['cmake', 'ctest', 'make'].some((tool) => spawnSync(tool, ['--version']).error))
      skip('CMake or make is not installed');
    const manual = readFileSync(join(repoRoot, 'docs', 'ci.md'), 'utf8');
    const project = new Project({
      'CMakeLists.txt': /```cmake\n([\s\S]*?)```/.exec(manual)![1]!,
      'a.test.js': suite('A', Object.fromEntries(CASES.map(([name, body]) => [name, body]))),
    });
    mkdirSync(project.path('node_modules/.bin'), { recursive: true });
    symlinkSync(tmockBin, project.path('node_modules/.bin/tmock'));
    const run = (tool: string, ...args: string[]) => finished(spawn(tool, args, { cwd: project.dir, env: cleanEnv() }));

    const configured = await run('cmake', '-S', '.', '-B', 'build');
    assert.equal(configured.code, 0, configured.stderr);
    const { stdout, stderr } = await run('ctest', '--test-dir', 'build');
    const verdicts = [...stdout.matchAll(/Test +#\d+: A\.(.*?) \.+[ *]*(Passed|Failed|Skipped|Not Run)/g)];
    assert.deepEqual(
      verdicts.map(([, name, verdict]) => [name, verdict]),
      CASES.map(([name, , verdict, shown]) => [shown ?? name, verdict]),
      stdout + stderr,
    );
  });
});

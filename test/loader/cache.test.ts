import assert from 'node:assert/strict';
import { cpSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { trimCache } from '../../runner/system/cache-size.ts';
import { isUnchanged, stateOf } from '../../runner/transforms/inputs.ts';
import { Project } from '../support/project.ts';

const MODULES = 'node_modules/.cache/tmock/modules';

describe('The cache', () => {
  test('serves a fresh checkout in another folder, whose failures name its own files', async () => {
    const first = new Project({
      'a.test.ts': `import { test } from 'tmock'; import { boom } from './boom.ts'; test('Fails', boom);`,
      'boom.ts': `export function boom(): void {\n  throw new Error(new Error().stack!.split('\\n')[1]);\n}`,
    });
    for (const _ of ['compiles', "adds V8's code"]) await first.run();
    const second = new Project();
    assert.notEqual(second.dir, first.dir);
    cpSync(first.dir, second.dir, { recursive: true });
    // Without its program, esbuild can compile nothing.
    const { messages } = await second.run([], { ESBUILD_BINARY_PATH: second.path('package.json') });
    assert.ok(messages['a.Fails'].includes(`${second.path('boom.ts')}:2:`), messages['a.Fails']);
    assert.deepEqual(readdirSync(second.path(MODULES)), readdirSync(first.path(MODULES)));
  });

  test("takes a package's file for the same after a fresh install, and not after an edit", () => {
    const project = new Project({ 'tool.js': 'one' });
    const path = project.path('tool.js');
    const input = ['installed', path, stateOf('installed', path, {})] as const;
    utimesSync(path, 1, 1);
    assert.equal(isUnchanged(input, {}), true);
    project.write({ 'tool.js': 'two' });
    assert.equal(isUnchanged(input, {}), false);
  });

  test('drops what was used longest ago, once an hour', () => {
    const names = ['modules/old', 'transforms/x/older', 'modules/new', 'history/oldest'];
    const project = new Project(Object.fromEntries(names.map((name) => [name, 'ten bytes.'])));
    for (const [index, time] of [300, 200, 400, 100].entries()) utimesSync(project.path(names[index]), time, time);
    const left = () => names.filter((name) => statSync(join(project.dir, name), { throwIfNoEntry: false }));
    trimCache(project.dir, 25);
    trimCache(project.dir, 0);
    assert.deepEqual(left(), ['modules/old', 'modules/new', 'history/oldest']);
    utimesSync(project.path('trimmed'), 1, 1);
    trimCache(project.dir, 15);
    assert.deepEqual(left(), ['modules/new', 'history/oldest']);
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { cleanEnv, finished, Project, repoRoot } from './support/project.ts';

describe("Piscina's stand-ins", () => {
  test('keep their modules from loading before the first thread starts', async () => {
    const project = new Project({
      'probe.cjs': `const fs = require('node:fs');
        const dist = process.argv[2];
        const before = new Set(process.moduleLoadList);
        require('node:vm').runInThisContext(fs.readFileSync(dist + '/threads.bundle.cjs', 'utf8'))({}, require, dist);
        fs.writeSync(1, process.moduleLoadList.filter((name) => !before.has(name)).join('\\n'));
        process.exit();`,
    });
    const args = [project.path('probe.cjs'), join(repoRoot, 'dist')];
    const { stdout, stderr } = await finished(spawn(process.execPath, args, { env: cleanEnv() }));
    assert.match(stdout, /^NativeModule worker_threads$/m, stderr);
    // Opening stdout, which is a pipe here, would load net.
    assert.doesNotMatch(stdout, /^NativeModule (assert|perf_hooks|net)$/m);
  });

  test('have all that piscina uses of those modules', () => {
    const dist = join(repoRoot, 'node_modules', 'piscina', 'dist');
    const names = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
    const code = names.map((name) => readFileSync(join(dist, name), 'utf8')).join('\n');
    assert.deepEqual([...new Set(code.match(/node_(assert|perf_hooks)_1(\.\w+)+/g))].sort(), [
      'node_assert_1.default',
      'node_assert_1.default.notStrictEqual',
      'node_perf_hooks_1.createHistogram',
      'node_perf_hooks_1.performance.now',
    ]);
  });
});

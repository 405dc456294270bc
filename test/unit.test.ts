import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'tmock';
import { Project, repoRoot } from './support/project.ts';

const STARTS = {
  spawn: "spawn('touch', ['started'])",
  spawnSync: "spawnSync('touch', ['started'])",
  exec: "promisify(exec)('touch started')",
  execSync: "execSync('touch started')",
  execFile: "execFile('touch', ['started'])",
  execFileSync: "{ try { execFileSync('touch', ['started']); } catch {} }",
  fork: "fork('child.cjs')",
};

test('NoTestOfTheUnitRunStartsAChild', async () => {
  const project = new Project({
    'tmock.config.json': JSON.stringify({ setupFiles: [join(repoRoot, 'test', 'support', 'no-children.ts')] }),
    'child.cjs': "require('fs').writeFileSync('started', '');",
    'a.test.js': `import { ${Object.keys(STARTS)} } from 'node:child_process';
      import { promisify } from 'node:util';
      import { test } from 'tmock';
      ${Object.entries(STARTS).map(([name, start]) => `test('${name}', () => ${start})`)};
      test('none', () => {});`,
  });
  const { code, verdicts } = await project.run();
  const skipped = Object.keys(STARTS).map((name) => [`a.${name}`, 'skipped']);
  assert.deepEqual([code, verdicts], [0, { ...Object.fromEntries(skipped), 'a.none': 'passed' }]);
  assert.equal(existsSync(project.path('started')), false);
});

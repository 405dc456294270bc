import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { test } from 'tmock';
import { resultsInJsonReport } from '../../runner/dialects/common/json-results.ts';
import { readDiagnostics } from '../../runner/features/typecheck/diagnostics.ts';
import { Project, repoRoot } from '../support/project.ts';
import { TYPES } from './projects/modules.ts';
import { manifest } from './support.ts';

function typedProject(files = {}) {
  const project = new Project({ ...TYPES, 'package.json': manifest(4, 'vitest run --typecheck'), ...files });
  mkdirSync(project.path('node_modules'));
  symlinkSync(join(repoRoot, 'node_modules/typescript'), project.path('node_modules/typescript'), 'junction');
  return project;
}

test('GivesEachErrorToTheTestThatItLiesIn', async () => {
  const project = typedProject();
  const { code, events, messages } = await project.run();
  const ends = events.filter(({ type }) => type === 'testEnd').map(({ test, status }) => `${test.fullName} ${status}`);
  assert.deepEqual(ends.sort(), [
    'Types.FailsAtItsEnd failed',
    'Types.Holds passed',
    'Types.Skipped skipped',
    'both.Twice failed',
    'both.Twice passed',
    'outside.Beside passed',
    'outside.test-d.ts failed',
    'tmock.TypeErrors failed',
  ]);
  assert.equal(code, 1);
  assert.match(messages['Types.FailsAtItsEnd'], /^TS2578: Unused '@ts-expect-error' directive/);
  assert.match(messages['tmock.TypeErrors'], /outside the type tests.\nsource.ts:1:14 TS2322/);
}, 60_000);

test('FailsIfTheCompilerDoesNotCheck', async () => {
  const { code, messages } = await typedProject({
    'vitest.config.js': `export default { test: { typecheck: { only: true, tsconfig: 'missing.json' } } };`,
  }).run();
  assert.equal(code, 1);
  assert.match(messages['bare.test-d.ts'], /^The compiler did not check the types.\nerror TS5058/);
}, 60_000);

test('ReadsTheNamesOfTypeTestsInAReport', () => {
  const assertionResults = [{ ancestorTitles: ['src/a.test-d.ts', 'A'], title: 'is \\"b\\"', status: 'passed' }];
  const report = { testResults: [{ name: '/shop/src/a.test-d.ts', status: 'passed', assertionResults }] };
  assert.equal(resultsInJsonReport(JSON.stringify(report))[0]?.name, 'A is "b"');
});

test('ReadsBackEveryDiagnostic', () => {
  const fault = fc.record({
    path: fc.stringMatching(/^[a-z][a-z (),\d]{0,8}\.ts$/),
    line: fc.nat(),
    column: fc.nat(),
    message: fc.constantFrom('TS1: Wrong.', 'TS2: One.\n  a.ts(1,2): error TS3: Two.'),
  });
  fc.assert(
    fc.property(fc.array(fault), fc.constantFrom('\n', '\r\n'), (faults, lineBreak) => {
      const output = faults.map(({ path, line, column, message }) => `${path}(${line},${column}): error ${message}\n`);
      assert.deepEqual(readDiagnostics(output.join('').replaceAll('\n', lineBreak), repoRoot, faults.length > 0), {
        faults: faults.map((one) => ({ ...one, path: resolve(repoRoot, one.path) })),
      });
    }),
    { seed: 13 },
  );
  assert.match(readDiagnostics('Out of memory', repoRoot, true).problem ?? '', /Out of memory/);
});

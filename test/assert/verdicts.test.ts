import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { runProject } from '../support/project.ts';

const IMPORT = `import * as t from 'tmock';\nconst sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));\n`;

describe('AssertionsInARun', () => {
  test('NothingIsGreenByAccident', async () => {
    const { code, verdicts, events } = await runProject({
      'a.test.ts': `${IMPORT}
        t.test('Twice', () => {
          t.expectEq(1, 2);
          t.expectEq(3, 4);
        });
        t.test('Caught', () => { try { t.assertEq(1, 2); } catch {} });
        t.test('Fatal', () => t.assertEq(1, 2));
        t.test('NotAwaited', () => { t.expectRejects(sleep(20)); });
        t.test('FatalNotAwaited', () => { t.assertRejects(sleep(20)); });
        t.test('RejectsLater', () => { t.expectRejects(sleep(20).then(() => Promise.reject(1))); });
        let release;
        t.test('Late', () => { new Promise((resolve) => { release = resolve; }).then(() => t.expectTrue(false)); });
        t.test('Bystander', () => { release(); return sleep(1); });
        t.test('Skips', () => { t.expectThrows(() => t.skip()); });
        t.test('Traced', () => t.scopedTrace('row 3', async () => { await sleep(1); t.addFailure('x'); }));
        t.test('TracedThrow', () => t.scopedTrace('outer', async () => { await sleep(1); t.scopedTrace('inner', () => JSON.parse('')); }));
        t.test('TracedRejection', () => t.scopedTrace('row 4', () => Promise.reject(new Error('x'))));
        t.test('Records', () => t.recordProperty('rows', 3));
        t.test('Reserved', () => t.recordProperty('status', 'x'));`,
      'b.test.ts': `${IMPORT} t.expectEq(1, 2); t.test('Passes', () => {});`,
      'c.test.ts': `${IMPORT} t.expectRejects(sleep(100)); t.test('Passes', () => {});`,
    });
    const ended = (name) => events.find((event) => event.type === 'testEnd' && event.test.fullName === name);
    const inA = Object.entries(verdicts).filter(([name]) => /^a\.[A-Z]/.test(name));
    const notFailed = Object.fromEntries(inA.filter(([, verdict]) => verdict !== 'failed'));
    assert.equal(code, 1);
    assert.equal(inA.length, 14);
    assert.deepEqual(notFailed, {
      'a.RejectsLater': 'passed',
      'a.Bystander': 'passed',
      'a.Skips': 'skipped',
      'a.Records': 'passed',
    });
    assert.deepEqual(
      ended('a.Twice').failures.map(({ location }) => location.line),
      [5, 6],
    );
    for (const name of ['Caught', 'Fatal', 'NotAwaited', 'FatalNotAwaited'])
      assert.equal(ended(`a.${name}`).failures.length, 1, name);
    assert.equal(ended('a.NotAwaited').failures[0].location.line, 10);
    assert.equal(ended('a.Traced').failures[0].traces[0].text, 'row 3');
    const tracesOf = (name) => ended(name).failures[0].traces.map(({ text }) => text);
    assert.deepEqual(tracesOf('a.TracedThrow'), ['inner', 'outer']);
    assert.deepEqual(tracesOf('a.TracedRejection'), ['row 4']);
    const properties = events.filter(({ type }) => type === 'property');
    assert.deepEqual(
      properties.map(({ test, key, value }) => [test.name, key, value]),
      [['Records', 'rows', '3']],
    );
    const failedFiles = events.filter(
      (event) => event.test?.kind === 'file' && (event.status === 'failed' || event.failure),
    );
    assert.deepEqual([...new Set(failedFiles.map(({ test }) => test.file))].sort(), ['b.test.ts', 'c.test.ts']);
  });

  test('RegistrationsEndWithTheirFile', async () => {
    const file = `${IMPORT}
      t.test('StartsClean', () => {
        t.expectNe(new Date(1), new Date(2));
        t.expectEq(t.printValue(new Date(0)), '1970-01-01T00:00:00.000Z');
        t.addEquality(Date, () => true);
        t.addPrinter(Date, () => 'a date');
      });
      t.test('KeepsThem', () => {
        t.expectEq(new Date(1), new Date(2));
        t.expectEq(t.printValue(new Date(0)), 'a date');
      });`;
    const { code, stdout, verdicts } = await runProject({ 'a.test.ts': file, 'b.test.ts': file }, ['--workers', '1']);
    assert.equal(code, 0, stdout);
    assert.equal(Object.keys(verdicts).length, 4);
  });
});

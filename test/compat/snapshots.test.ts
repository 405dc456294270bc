import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, test } from 'tmock';
import { BLOCK, Project } from '../support/project.ts';

const SNAP = '__snapshots__/a.test.js.snap';
const IMPORTS = "import { describe, expect, test } from 'vitest';\n";
const HEADER = '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n';

function snapFile(entries, header = HEADER) {
  const lines = Object.entries(entries).map(([key, value]) => `\nexports[\`${key}\`] = \`${value}\`;\n`);
  return header + lines.join('');
}

const projectOf = (source, more = {}) => new Project({ 'a.test.js': IMPORTS + source, ...more });

describe('Snapshots', () => {
  test('AreWrittenByteForByteAsVitestAndJestWriteThem', async () => {
    const names = ['as-vitest.test.ts', 'as-jest.test.ts'];
    const own = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
    const project = new Project(Object.fromEntries(names.map((name) => [name, own(name)])));
    const { code, stdout } = await project.run(['-t', 'snapshots']);
    assert.equal(code, 0, stdout);
    for (const name of names)
      assert.equal(project.read(`__snapshots__/${name}.snap`), own(`__snapshots__/${name}.snap`));
  });

  test('InCiAreWrittenOnlyOnRequest', async () => {
    const source = `test('keyed', () => expect(1).toMatchSnapshot());
test('inline', () => expect(1).toMatchInlineSnapshot());
test('file', () => void expect('text\\n').toMatchFileSnapshot('out/page.txt'));`;
    const project = projectOf(source);
    const { verdicts } = await project.run([], { CI: '1' });
    assert.deepEqual(Object.values(verdicts), ['failed', 'failed', 'failed']);
    assert.deepEqual([existsSync(project.path(SNAP)), project.read('a.test.js')], [false, IMPORTS + source]);

    assert.equal((await project.run(['-u'], { CI: '1' })).code, 0);
    assert.equal(project.read('out/page.txt'), 'text\n');
    project.write({ 'out/page.txt': 'text' });
    const after = await project.run([], { CI: '1' });
    assert.deepEqual(after.verdicts, { 'a.keyed': 'passed', 'a.inline': 'passed', 'a.file': 'failed' });
  });

  test('UpdateKeepsThoseOfTestsThatDidNotRunToTheirEnd', async () => {
    const kept = {
      'dies 1': 0,
      'early 2': 0,
      'filtered 1': 0,
      'filtered > x 1': 0,
      'known 1': 0,
      'off > inner 1': 0,
      'skipped 1': 0,
      'skips itself 1': 0,
    };
    const project = projectOf(
      `test('before', () => expect(1).toMatchSnapshot());
      test('dies', { timeout: 1 }, () => { ${BLOCK} });
      test('changed', () => expect(1).toMatchSnapshot());
      test('early', () => { expect(1).toMatchSnapshot(); throw new Error('early'); });
      test('filtered', () => {});
      test.fails('known', () => expect(1).toMatchSnapshot());
      describe.skip('off', () => {});
      test.skip('skipped', () => {});
      test('skips itself', ({ skip }) => skip());`,
      { [SNAP]: snapFile({ ...kept, 'before 1': 0, 'changed 1': 0, 'changed 2': 0, 'early 1': 0, 'gone 1': 0 }) },
    );
    await project.run(['--update', '--filter', '-a.filtered']);
    const wanted = Object.entries({ ...kept, 'before 1': 1, 'changed 1': 1, 'early 1': 1 });
    assert.deepEqual(project.read(SNAP).split('\n').sort(), snapFile(Object.fromEntries(wanted)).split('\n').sort());
    assert.deepEqual(readdirSync(project.path('__snapshots__')), ['a.test.js.snap']);
  });

  test('AreWrittenWhileTheFileSystemIsFaked', async () => {
    const project = projectOf(`import fs from 'node:fs'; import { vi } from 'vitest';
      test('t', () => {
        for (const name of Object.keys(fs).filter((key) => key.endsWith('Sync') && fs[key]))
          vi.spyOn(fs, name).mockImplementation(() => expect.unreachable(name));
        expect(1).toMatchSnapshot();
      });`);
    const { code, stdout } = await project.run();
    assert.equal(code, 0, stdout);
    assert.deepEqual(readdirSync(project.path('__snapshots__')), ['a.test.js.snap']);
    assert.match(stdout, /Wrote 1 snapshot to __snapshots__\/a.test.js.snap/);
  });

  test('KeepTheDialectAndLineEndsOfTheirFile', async () => {
    const jest = (value) =>
      snapFile({ 'outer inner: hint 1': value }, '// Jest Snapshot v1, https://goo.gl/fbAQLP\n').replaceAll(
        '\n',
        '\r\n',
      );
    const project = projectOf("describe('outer', () => test('inner', () => expect(2).toMatchSnapshot('hint')));", {
      [SNAP]: jest(1),
    });
    assert.equal((await project.run(['-u'])).code, 0);
    assert.equal(project.read(SNAP), jest(2));
  });

  test('ThatCannotBeReadAreLeftAlone', async () => {
    const source = `${IMPORTS}test('t', () => expect(1).toMatchSnapshot());`;
    const stored = {
      '__snapshots__/newer.test.js.snap': snapFile({ 't 1': 0 }).replace('v1', 'v2'),
      '__snapshots__/merged.test.js.snap': `${snapFile({ 't 1': 0 })}<<<<<<< HEAD\n`,
    };
    const project = new Project({ 'newer.test.js': source, 'merged.test.js': source, ...stored });
    const { messages } = await project.run(['-u']);
    assert.match(messages['newer.t'], /newer.test.js.snap is in version 2 .* reads version 1/);
    assert.match(messages['merged.t'], /merged.test.js.snap cannot be read at line 4/);
    for (const [name, text] of Object.entries(stored)) assert.equal(project.read(name), text);
  });

  test('SurviveShardsRepeatsAndRetriesAtOnce', async () => {
    const numbers = [1, 2, 3, 4, 5, 6];
    const source = (argument) =>
      numbers
        .map(
          (n) => `let tries${n} = 0;
test('t${n}', { retry: 1 }, () => {
  const value = ++tries${n} === 1 ? 'wrong' : [${n}];
  expect(value).toMatchSnapshot();
  expect(value).toMatchInlineSnapshot(${argument(n)});
  expect(tries${n}).toBe(2);
});\n`,
        )
        .join('');
    const project = projectOf(source(() => ''));
    const flags = ['--shard-by', 'test', '--repeat', '2', '--workers', '2', '-u'];
    await Promise.all(['1/2', '2/2'].map((shard) => project.run(['--shard', shard, ...flags])));
    assert.equal(project.read('a.test.js'), IMPORTS + source((n) => `\`\n    [\n      ${n},\n    ]\n  \``));
    assert.equal(
      project.read(SNAP),
      snapFile(Object.fromEntries(numbers.map((n) => [`t${n} 1`, `\n[\n  ${n},\n]\n`]))),
    );
  });

  test('OfATestThatSharesItsNameAreNotOverwrittenByTheOther', async () => {
    const stored = snapFile({ 'same 1': 1, 'same 2': 2 });
    const project = projectOf("test.skip('same', () => {}); test('same', () => expect(2).toMatchSnapshot());", {
      [SNAP]: stored,
    });
    assert.match((await project.run(['-u'])).messages['a.same'], /Give the tests different names/);
    assert.equal(project.read(SNAP), stored);
  });

  test('InlineAreWrittenIntoEveryFormOfCall', async () => {
    const source = (a, b, c, d) =>
      `\uFEFF${IMPORTS}// expect(1).toMatchInlineSnapshot(
test('forms', async () => {
\texpect({ id: 7 }).toMatchInlineSnapshot({ id: expect.any(Number) /* ) */ }${a});
\tawait expect(Promise.resolve('é\`\\\\')).resolves
\t\t.toMatchInlineSnapshot(${b}, 'hint');
\texpect.soft(() => { throw new Error('no'); }).toThrowErrorMatchingInlineSnapshot(${c});
});
test.each([1, 2])('loop %i', (n) => expect(n).toMatchInlineSnapshot(${d}));
test('variable', () => expect(1).toMatchInlineSnapshot(String(2)));
`.replaceAll('\n', '\r\n');
    const project = new Project({ 'a.test.js': source('', "'old)'", '', '`1`') });
    const { messages } = await project.run(['-u']);
    const written = source(', `\n\t\t{\n\t\t  "id": Any<Number>,\n\t\t}\n\t`', '`"é\\`\\\\"`', '`[Error: no]`', '`1`');
    assert.equal(project.read('a.test.js'), written);
    assert.deepEqual(Object.keys(messages), ['a.loop 2', 'a.variable']);
    assert.match(messages['a.loop 2'], /reached with different values/);
    assert.match(
      messages['a.variable'],
      /not written to a.test.js: its argument, String\(2\), is not a string literal/,
    );
    assert.equal((await project.run(['-t', 'forms'], { CI: '1' })).code, 0);
  });
});

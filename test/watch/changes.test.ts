import assert from 'node:assert/strict';
import { renameSync, rmSync } from 'node:fs';
import { describe, test } from 'tmock';
import { uncoveredLines } from '../coverage/shop.ts';
import { BLOCK, Project } from '../support/project.ts';
import { ran, testFile, Watching } from './watching.ts';

const LONG = { timeout: 60_000 };
const value = (n) => `export const n = ${n};`;

/** `a` reaches src/deep.js through src/a.js, `b` reaches src/b.js, and `c` reaches nothing. */
async function watchThree(more = {}, args = ['watch']) {
  const project = new Project({
    'src/deep.js': value(1),
    'src/a.js': "export * from './deep';",
    'src/b.js': value(1),
    'a.test.js': testFile('a', "import { n } from './src/a.js';", 'assert.equal(n, 1);'),
    'b.test.js': testFile('b', '', "assert.equal((await import('./src/b.js')).n, 1);"),
    'c.test.js': testFile('c'),
    ...more,
  });
  const watching = new Watching(project, args);
  const first = await watching.rest();
  const after = (files) => {
    project.write(files);
    return watching.rest();
  };
  return { project, watching, first, after };
}

describe('Watching', () => {
  test('with --related, a file that was left out runs once a change reaches it', LONG, async () => {
    const { first, after } = await watchThree({}, ['watch', '--related', 'src/b.js']);
    assert.deepEqual(ran(first), ['b']);
    assert.deepEqual(ran(await after({ 'src/deep.js': `${value(1)} ` })), ['a']);
  });

  test('reruns what a change reaches, on the same worker, failures first', LONG, async () => {
    const mark = "import { threadId } from 'node:worker_threads'; console.log('thread', threadId);";
    const { watching, first, after } = await watchThree({ 'src/a.js': `${mark} export * from './deep';` });
    assert.deepEqual(ran(first), ['a', 'b', 'c']);

    const deep = await after({ 'notes.json': '{}', 'src/unused.js': '', 'src/deep.js': `${value(1)} ` });
    assert.deepEqual(ran(deep), ['a']);
    assert.match(deep, /RERUN 1 file: src\/deep\.js changed/);
    assert.equal(/thread \d+/.exec(deep)![0], /thread \d+/.exec(first)![0]);

    assert.match(await after({ 'src/b.js': value(2) }), /0 passed, 1 failed\n\n1 file failing/);
    assert.match(await after({ 'c.test.js': testFile('c', '//') }), /1 passed, 0 failed\n\n1 file failing/);
    assert.deepEqual((await watching.press('a')).match(/^\w(?=\.test\.js$)/gm), ['b', 'a', 'c']);
    assert.equal(await watching.quit(), 1);
  });

  test('survives a syntax error, a module that hangs, a deletion and an atomic save', LONG, async () => {
    const { project, watching, after } = await watchThree({}, ['--watch', '--timeout', '1500']);
    assert.match(await after({ 'src/deep.js': 'export const = ;' }), /SyntaxError.*1 file failing/s);
    assert.match(await after({ 'src/deep.js': `${BLOCK} export const n = 1;` }), /timed out.*1 file failing/s);
    assert.match(await after({ 'src/deep.js': value(1) }), /ran<a>.*Nothing failing/s);

    rmSync(project.path('src/deep.js'));
    assert.match(await watching.rest(), /Cannot find module '\.\/deep'/);
    assert.match(await after({ 'src/deep/index.js': value(1) }), /ran<a>.*Nothing failing/s);
    // The new file wins over the folder.
    assert.match(await after({ 'src/deep.js': value(2) }), /ran<a>.*1 file failing/s);

    for (const n of [1, 3, 1]) {
      project.write({ 'src/deep.js.tmp': value(n) });
      renameSync(project.path('src/deep.js.tmp'), project.path('src/deep.js'));
      assert.match(await watching.rest(), n === 1 ? /Nothing failing/ : /3 == 1/);
    }
    assert.equal(await watching.quit(), 0);
  });

  test('follows test files that come, move and go', LONG, async () => {
    const { project, watching, after } = await watchThree();
    assert.deepEqual(ran(await after({ 'new/er/d.test.js': testFile('d', '', 'assert.fail();') })), ['d']);
    renameSync(project.path('new'), project.path('old'));
    assert.match(await watching.rest('old/er/d.test.js changed'), /1 file failing/);
    rmSync(project.path('old'), { recursive: true });
    assert.match(await watching.rest(), /^\s*Nothing failing/);
    assert.deepEqual(ran(await watching.press('a')), ['a', 'b', 'c']);
  });

  test('runs again for a change made during a run', LONG, async () => {
    // The test stands in for an editor: it changes a module that it has loaded, once.
    const edit = `if (n === 1) (await import('node:fs')).writeFileSync('src/d.js', '${value(2)}'); assert.equal(n, 2);`;
    const { first } = await watchThree({
      'src/d.js': value(1),
      'd.test.js': testFile('d', "import { n } from './src/d.js';", edit),
    });
    assert.match(first, /3 passed, 1 failed\n\nRERUN 1 file: src\/d\.js changed.*1 passed, 0 failed\n\nNothing/s);
  });

  test('sees files outside its folder and in dist', LONG, async () => {
    const outside = new Project({ 'far.js': value(1) });
    const head = `import ${JSON.stringify(outside.path('far.js'))}; import './dist/built.js';`;
    const { project, watching, after } = await watchThree({ 'dist/built.js': '', 'd.test.js': testFile('d', head) });
    outside.write({ 'far.js': value(22) });
    assert.deepEqual(ran(await watching.rest()), ['d']);
    rmSync(project.path('dist'), { recursive: true });
    assert.match(await watching.rest(), /1 file failing/);
    assert.match(await after({ 'dist/built.js': '' }), /Nothing failing/);
  });

  test('starts afresh when the configuration, tsconfig.json or package.json changes', LONG, async () => {
    const paths = (to) => JSON.stringify({ compilerOptions: { paths: { '@n': [to] } } });
    const { after } = await watchThree({
      'tmock.config.js': "import exclude from './skipped.js'; export default { exclude };",
      'skipped.js': 'export default [];',
      'tsconfig.json': paths('./src/b.js'),
      'src/two.js': value(2),
      'c.test.js': testFile('c', "import { n } from '@n';", 'assert.equal(n, 1);'),
    });
    assert.deepEqual(ran(await after({ 'skipped.js': "export default ['b.*'];" })), ['a', 'c']);
    assert.match(await after({ 'tsconfig.json': paths('./src/two.js') }), /2 == 1.*1 passed, 1 failed/s);
    assert.match(await after({ 'tsconfig.json': paths('./src/b.js') }), /2 passed, 0 failed/);

    const broken = await after({ 'tmock.config.js': 'export default { timeoutt: 1 };' });
    assert.match(broken, /The last run failed/);
    assert.deepEqual(ran(broken), []);
    assert.deepEqual(ran(await after({ 'tmock.config.js': 'export default {};' })), ['a', 'b', 'c']);
    assert.match(await after({ 'package.json': '{ "type": ' }), /failing|failed/);
    assert.match(await after({ 'package.json': '{ "type": "module" }' }), /3 passed, 0 failed/);
  });

  test('follows manual mocks', LONG, async () => {
    const head = "import { vi } from 'tmock/compat'; import { n } from './src/d.js'; vi.mock('./src/d.js');";
    const { after } = await watchThree({
      'src/d.js': value(1),
      'd.test.js': testFile('d', head, 'assert.equal(n, 1);'),
    });
    assert.match(await after({ 'src/__mocks__/d.js': value(2) }), /RERUN 1 file.*2 == 1/s);
    assert.match(await after({ 'src/__mocks__/d.js': value(1) }), /ran<d>.*Nothing failing/s);
  });

  test('follows a folder that is replaced', LONG, async () => {
    const { project, after } = await watchThree();
    for (const swap of [
      () => rmSync(project.path('src'), { recursive: true }),
      () => renameSync(project.path('src'), project.path('old')),
    ]) {
      swap();
      const output = await after({
        'src/a.js': "export * from './deep';",
        'src/deep.js': value(1),
        'src/b.js': value(1),
      });
      assert.deepEqual(ran(output), ['a', 'b']);
      assert.match(await after({ 'src/b.js': value(2) }), /1 file failing/);
      assert.match(await after({ 'src/b.js': value(1) }), /Nothing failing/);
    }
  });

  test('maps coverage to the source as it is now, even if the compiled code is the same', LONG, async () => {
    const source = `${value(1)}\nexport function f() {\n  return 1;\n}\n`;
    const files = { 'src/b.ts': source, 'b.test.js': testFile('b', "import './src/b.ts';") };
    const { project, after } = await watchThree(files, ['watch', '--coverage']);
    assert.deepEqual(uncoveredLines(project.read('coverage/lcov.info'))['src/b.ts'], [3]);
    await after({ 'src/b.ts': `type T = 1;\n${source}` });
    assert.deepEqual(uncoveredLines(project.read('coverage/lcov.info')), { 'src/b.ts': [4] });
  });

  test('takes up the files that --fail-fast skipped', LONG, async () => {
    const { first, after } = await watchThree({ 'src/deep.js': value(2) }, ['watch', '--fail-fast']);
    assert.match(first, /0 passed, 1 failed/);
    assert.deepEqual(ran(await after({ 'src/deep.js': value(1) })), ['a', 'b', 'c']);
  });
});

describe('What a run writes', () => {
  const fs = "import fs from 'node:fs';";

  test('starts no other run', LONG, async () => {
    const generate = `for (const name of ['kept', 'gone']) {
      fs.writeFileSync(name + '.js', 'export default ' + Math.random());
      await import('./' + name + '.js');
    }
    fs.rmSync('gone.js');
    fs.mkdirSync('__snapshots__', { recursive: true });
    fs.writeFileSync('__snapshots__/d.test.js.snap', '// ' + Math.random());`;
    const { first, after } = await watchThree({ 'd.test.js': testFile('d', fs, generate) }, [
      'watch',
      '--coverage',
      '--output=json:report.json',
    ]);
    assert.deepEqual(ran(first), ['a', 'b', 'c', 'd']);
    assert.deepEqual(ran(await after({ '__snapshots__/d.test.js.snap': '// by the user' })), ['d']);
    const next = await after({ 'src/b.js': `${value(1)} ` });
    assert.deepEqual(ran(next), ['b']);
    assert.match(next, /b\.js +\| +100/);
  });

  test('is named if it would start runs without end', LONG, async () => {
    const rewrite = "fs.writeFileSync('src/d.js', '// ' + Math.random());";
    const { watching, first } = await watchThree({
      'src/d.js': '',
      'd.test.js': testFile('d', `${fs} import './src/d.js';`, rewrite),
    });
    assert.deepEqual(ran(first), ['a', 'b', 'c', 'd', 'd', 'd', 'd', 'd']);
    await watching.quit();
    assert.match((await watching.ended).stderr, /src\/d\.js changed during every run/);
  });
});

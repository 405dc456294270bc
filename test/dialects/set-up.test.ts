import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';

const manifest = (script: string, more = {}) => ({
  'package.json': JSON.stringify({
    type: 'module',
    scripts: { test: script },
    devDependencies: { vitest: '^4.1.0' },
    ...more,
  }),
});
/** A file whose one test is named after the value of an expression. */
const named = (expression: string) => `import { test } from 'tmock'; test(String(${expression}), () => {});`;
const ids = ({ events }) =>
  events
    .filter(({ type }) => type === 'testEnd')
    .map(({ test }) => test.id)
    .sort();

const SUITE = {
  ...manifest('tsc && cross-env WHO=script NODE_OPTIONS=--expose-gc vitest run --config tools/unit.js src/a'),
  'tools/unit.js': `export default { test: { include: ['**/*.check.js'], env: { SEEN: process.env.WHO } } };`,
  'src/a.check.js': named('[process.env.WHO, process.env.SEEN, typeof gc]'),
  'src/b.check.js': named('process.env.WHO'),
  'e2e.vitest.config.js': `export default { test: { include: ['src/b.*'] } };`,
};
const A = 'src/a.check.js::a.script,script,function';

describe("Another runner's set-up", () => {
  test('comes from the test script, and gives way to paths and flags', async () => {
    const project = new Project(SUITE);
    const run = await project.run();
    assert.deepEqual(ids(run), [A]);
    assert.match(run.stdout, /^Adopted Vitest 4 from the "test" script and tools\/unit.js. Not run: tsc.\n/);
    assert.equal(run.stderr, '');
    assert.deepEqual(ids(await project.run(['src'])), [A, 'src/b.check.js::b.script']);
    assert.deepEqual(ids(await project.run(['--config', 'e2e.vitest.config.js'])), ['src/b.check.js::b.undefined']);
  });

  test('makes a project of each start of the runner', async () => {
    const scripts = { test: 'npm run one && npm run two', one: 'A=1 vitest', two: 'B=2 vitest' };
    const run = await new Project({
      ...manifest('', { scripts }),
      'a.test.js': named('[process.env.A, process.env.B]'),
    }).run();
    assert.deepEqual(ids(run), ['a.test.js [one]::a.1,', 'a.test.js [two]::a.,2']);
  });

  test('leaves out a later start that needs a build, until it is asked for', async () => {
    const project = new Project({
      ...manifest('vitest && node build.js && A=built vitest'),
      'a.test.js': named('process.env.A'),
    });
    const run = await project.run();
    assert.deepEqual(ids(run), ['a.test.js::a.undefined']);
    assert.match(run.stderr, /"A=built vitest" comes after node build.js .* then pass --project 'test #2'/);
    assert.match((await project.tmock(['init'])).stdout, /write: tmock run --project 'test #2'/);
    assert.deepEqual(ids(await project.run()), ids(run));
    assert.deepEqual(ids(await project.run(['--project', 'test #2'])), ['a.test.js [test #2]::a.built']);
  });

  test('is refused by name, or warned of', async () => {
    const project = new Project({ 'a.test.js': named('1') });
    const browser = `{ test: { name: 'web', browser: { enabled: true } } }`;
    let transcript = '';
    const tell = async (files, args, code) => {
      project.write(files);
      const result = await project.tmock(['list', ...args]);
      transcript += `$ ${['tmock list', ...args].join(' ')}\n${result.stderr}${result.stdout}\n`;
      assert.equal(result.code, code, transcript);
    };
    await tell(manifest('vitest $(cat flags)'), [], 2);
    await tell({}, ['a.test.js'], 0);
    await tell(manifest('vitest --no-such-flag && ava'), [], 2);
    await tell(manifest('vitest --no-such-flag', { tmock: { allowUnsupported: ['no-such-flag'] } }), [], 0);
    await tell(manifest('gulp test', { devDependencies: { vitest: '99' } }), [], 0);
    const config = `export default { test: { projects: [{ test: { name: 'node' } }, ${browser}] } };`;
    await tell({ ...manifest('vitest'), 'vitest.config.js': config }, [], 2);
    await tell({}, ['--project', '!web'], 0);
    await tell({}, ['--project', 'nod'], 2);
    assertGolden('dialects/refusals.txt', transcript);
  });
});

describe('tmock init', () => {
  test('keeps the verdicts when the script and the runner are gone', async () => {
    const project = new Project(SUITE);
    const { code, stdout } = await project.tmock(['init']);
    assert.equal(code, 0);
    const written = project.read('tmock.config.ts');
    assertGolden('dialects/init.txt', `${stdout.replace(/node \S+tmock\.cjs/, 'tmock')}\n${written}`);
    assert.ok(!existsSync(project.path('first.test.ts')));

    project.write(manifest('tmock run', { devDependencies: {} }));
    assert.deepEqual(ids(await project.run()), [A]);
    const again = await project.tmock(['init']);
    assert.deepEqual([again.code, project.read('tmock.config.ts')], [2, written]);
    assert.match(again.stderr, /tmock.config.ts configures tmock already/);
  });

  test('writes a first test where there is none', async () => {
    const project = new Project();
    assert.equal((await project.tmock(['init'])).code, 0);
    assert.deepEqual((await project.run()).verdicts, { 'Total.AddsThePrices': 'passed' });
  });
});

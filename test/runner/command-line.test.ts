import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'tmock';
import { flagOf, OPTION_KEYS, OPTIONS } from '../../runner/settings/options.ts';
import { assertGolden } from '../support/golden.ts';
import { cleanEnv, finished, Project, repoRoot, runProject, tmockBin } from '../support/project.ts';

const PASSING = "import { test } from 'tmock'; test('T', () => {});";
const filesRun = ({ events }) =>
  events
    .filter(({ type }) => type === 'fileStart')
    .map(({ file }) => file)
    .sort();
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('CommandLine', () => {
  test('ExplainsItself', async () => {
    const project = new Project();
    const [help, version] = await Promise.all([project.tmock(['run', '--help']), project.tmock(['--version'])]);
    assert.equal(version.stdout.trim(), JSON.parse(readFileSync(join(repoRoot, 'package.json'), 'utf8')).version);
    assert.deepEqual([help.code, version.code], [0, 0]);
    assert.match(help.stdout, /--filter <pattern>.*Examples:/s);
  });

  test('HasEveryOptionInTheManual', () => {
    const page = readFileSync(join(repoRoot, 'docs', 'cli.md'), 'utf8');
    const isNamed = (key) => page.includes(`\`${key}\``) || (OPTIONS[key].flag && page.includes(flagOf(key).slice(1)));
    assert.deepEqual(
      OPTION_KEYS.filter((key) => !isNamed(key)),
      [],
    );
  });

  test('FindsTestFiles', async () => {
    const found = ['a.test.ts', 'b.spec.mjs', 'deep/c_test.tsx', 'odd [1] #é (x)/d %20.test.cts'];
    const ignored = ['helper.ts', 'e.test.d.ts', 'dist/f.test.js', '.hidden/g.test.ts', 'node_modules/p/h.test.js'];
    const project = new Project(Object.fromEntries([...found, ...ignored].map((name) => [name, PASSING])));
    symlinkSync(project.dir, project.path('deep/loop'), 'junction');
    symlinkSync('self', project.path('self'));

    const all = await project.run();
    assert.deepEqual([all.code, filesRun(all)], [0, found]);
    const named = await project.run([
      'helper.ts',
      'deep',
      'deep/c_test.tsx',
      'odd [1] #é (x)',
      'node_modules/p/h.test.js',
      'dist',
    ]);
    assert.deepEqual([named.code, filesRun(named)], [0, [found[2], ignored[2], ignored[0], ignored[4], found[3]]]);
  });

  test('SelectsAndLists', async () => {
    const project = new Project({
      'a.test.js':
        "import { test } from 'tmock'; console.log('noise'); for (const n of ['One', 'Two', 'DISABLED_Three']) test(n, () => { throw 1; });",
    });
    const [listed, both, none, allowed] = await Promise.all([
      project.tmock(['list']),
      project.tmock(['list', '--filter', 'a.*-*One', '-t', 'o$']),
      project.run(['--filter', 'b.*']),
      project.run(['--filter', 'b.*', '--pass-with-no-tests']),
    ]);
    assert.deepEqual([listed.code, listed.stdout, both.stdout], [0, 'a.One\na.Two\na.DISABLED_Three\n', 'a.Two\n']);
    assert.deepEqual([none.code, allowed.code], [1, 0]);
    assert.match(none.stdout, /No tests match --filter 'b\.\*' in 1 file/);

    project.write({ 'b.test.js': 'oops(' });
    const broken = await project.tmock(['list']);
    assert.equal(broken.code, 1);
    assert.match(broken.stderr, /b\.test\.js: SyntaxError/);
  });

  test('FailsWithNoFiles', async () => {
    const { code, stdout } = await runProject({});
    assert.equal(code, 1);
    assert.match(stdout, /No test files were found/);
  });

  test('PrintsARerunCommandThatWorks', async () => {
    const project = new Project({
      "it's here/a.test.js": `describe('A: $HOME', () => { it('x-y *', () => { throw 1; }); it('x-y z', () => {}); it('x', () => {}); });`,
    });
    const command = /Rerun: (.*)/.exec((await project.tmock(['--globals'])).stdout)![1];
    const { stdout } = await finished(spawn('sh', ['-c', command], { cwd: project.dir, env: cleanEnv() }));
    assert.ok(stdout.endsWith('\n0 passed, 1 failed\n'), stdout);
  });

  test('TakesFlagsThenEnvironmentThenConfiguration', async () => {
    const project = new Project({
      'tmock.config.ts': `import { defineConfig } from 'tmock';
        export default defineConfig({ seed: await Promise.resolve<number>(1), shuffle: true, include: ['checks/**/*.ts'], exclude: ['**/slow/**'], setupFiles: ['./setup.ts'], alias: { '@state': './state.ts' } });`,
      'state.ts': 'export const calls: string[] = [];',
      'setup.ts':
        "import { beforeEach } from 'tmock'; import { calls } from './state.js'; beforeEach(() => calls.push('hook'));",
      'checks/a.ts':
        "import { assertEq, test } from 'tmock'; import { calls } from '@state'; test('T', () => assertEq(calls, ['hook']));",
      'checks/slow/b.ts': 'throw 1',
    });
    const runs = await Promise.all([
      project.run(),
      project.run([], { TMOCK_SEED: '2' }),
      project.run(['--seed', '3', '--no-shuffle'], { TMOCK_SEED: '2' }),
    ]);
    assert.deepEqual(
      runs.map(({ code, events }) => [code, events[0].seed, events[0].shuffle]),
      [
        [0, 1, true],
        [0, 2, true],
        [0, 3, false],
      ],
    );

    const below = await finished(spawn(process.execPath, [tmockBin], { cwd: project.path('checks'), env: cleanEnv() }));
    assert.ok(below.stdout.endsWith('\n1 passed, 0 failed\n'), below.stdout);
  });

  test('GivesEveryWorkerTheVariablesThatTheConfigurationSets', async () => {
    const source = "import { assertEq, test } from 'tmock'; test('T', () => assertEq(process.env.FROM_CONFIG, 'yes'));";
    const files = {
      'tmock.config.js': "process.env.FROM_CONFIG = 'yes'; export default {};",
      'a.test.js': source,
      'b.test.js': source,
    };
    assert.deepEqual((await runProject(files, ['--workers', '2'])).verdicts, { 'a.T': 'passed', 'b.T': 'passed' });
  });

  test('ReadsFilesAsPeopleSaveThem', async () => {
    const source =
      "import { assertEq, test } from 'tmock';\r\nimport { one } from '~/one';\r\ntest('T', (t) => assertEq(t.seed, one));\r\n";
    const tsconfig = '{\r\n  // a comment\r\n  "compilerOptions": { "paths": { "~/*": ["./lib/*"], }, },\r\n}';
    for (const save of [(text: string) => `\ufeff${text}`, utf16]) {
      const common = {
        'a.test.ts': save(source),
        'lib/one.ts': save('#!/bin/x\r\nexport const one = 1;'),
        'tsconfig.json': save('{ "extends": "./base" }'),
        'base.json': save(tsconfig),
      };
      const runs = await Promise.all([
        runProject({ ...common, 'tmock.config.ts': save('export default {\r\n seed: 1 };') }),
        runProject({ ...common, 'tmock.config.json': save('{ "seed": 1 }') }),
      ]);
      for (const { code, stdout, stderr } of runs) assert.equal(code, 0, stdout + stderr);
    }
    assert.equal(
      (await runProject({ 'package.json': '\ufeff{ "tmock": { "include": ["x.ts"] } }', 'x.ts': PASSING })).code,
      0,
    );
  });

  test('RefusesWrongUseByName', async () => {
    const cases: [string[], Record<string, string | Uint8Array>?, Record<string, string>?][] = [
      [['--fliter', 'x']],
      [['rnu']],
      [['missing.test.ts']],
      [['--timeout', '-5']],
      [['--workers', '0']],
      [['-t', '(']],
      [['--isolate', 'proces']],
      [['--reporter', 'prety']],
      [['--output', 'junit']],
      [['--output', 'jnit:x']],
      [['--output', 'junit:a.test.ts/x.xml']],
      [['--config', 'none.ts']],
      [[], {}, { TMOCK_TIMEOUT: 'soon' }],
      [[], { 'tmock.config.ts': 'export default { timeOut: 1 };' }],
      [[], { 'tmock.config.ts': "export default { timeout: '1' };" }],
      [[], { 'tmock.config.ts': "const n: number = 1;\nthrow new Error('broken');" }],
      [[], { 'tmock.config.ts': 'export const timeout = 1;' }],
      [[], { 'package.json': '{ "tmock": { "include": 3 } }' }],
      [[], { 'package.json': '{ // no\n }' }],
      [[], { 'package.json': Buffer.from('{}', 'utf16le') }],
      [['--reporter', './r.ts'], { 'r.ts': 'export default {};' }],
      [[], { 'tmock.config.json': Buffer.from('{ "exclude": ["café"] }', 'latin1') }],
      [['--gtest_flagfile=f'], { f: Buffer.from('--gtest_filter=-*café', 'latin1') }],
    ];
    let text = '';
    for (const [args, files, env] of cases) {
      const project = new Project({ 'a.test.ts': PASSING, ...files });
      const { code, stdout, stderr } = await project.tmock(args, env);
      assert.deepEqual([code, stdout], [2, ''], `${args} ${JSON.stringify(files)}\n${stderr}`);
      text += stderr.replaceAll(project.dir, '.').replace(/(not valid JSON):.*/, '$1');
    }
    assertGolden('runner/wrong-use.txt', text);
  });

  test('DoesNotPassWhenTheConfigurationExits', async () => {
    const { code, stderr } = await runProject({ 'tmock.config.js': 'process.exit(0);', 'a.test.js': PASSING });
    assert.equal(code, 1);
    assert.match(stderr, /ended before it was finished/);
  });

  test('FeedsACustomReporterAndOutlivesABrokenOne', async () => {
    const project = new Project({
      'a.test.ts': PASSING,
      'slow.ts': `import type { RunEvent } from 'tmock';
        export default { async onEvent(event: RunEvent) { await new Promise((r) => setTimeout(r, 5)); console.log(event.type); } };`,
      'broken.ts': "export default { onEvent() { throw new Error('broken'); } };",
    });
    const { code, stdout, stderr, verdicts } = await project.run([
      '--reporter',
      './slow.ts',
      '--reporter',
      'broken.ts',
    ]);
    assert.deepEqual(
      [code, stdout, verdicts],
      [2, 'runStart\nfileStart\ntestStart\ntestEnd\nfileEnd\nrunEnd\n', { 'a.T': 'passed' }],
    );
    assert.match(stderr, /The reporter broken\.ts failed\.\nError: broken\n {4}at broken\.ts:1/);
  });
});

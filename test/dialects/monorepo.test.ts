import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { finished, Project } from '../support/project.ts';

const manifest = (name, script, more = {}) => JSON.stringify({ name, scripts: { test: script }, ...more });
const root = (script = 'npm test --workspaces', more = {}) => ({
  'package.json': manifest('root', script, { workspaces: ['packages/*'], ...more }),
});
const VITEST = { type: 'module', devDependencies: { vitest: '^4.0.0' } };

/** Each test checks that it has its own package's folder and variables, and nothing of another's. */
const CHECK = (name, who) => `const { basename } = require('node:path');
  const seen = [basename(process.cwd()), process.env.npm_package_name, process.env.WHO, process.env.FROM_CONFIG];
  require('node:assert').deepStrictEqual(seen, ['${name}', '@s/${name}', ${who}]);`;

const MIXED = {
  ...root(),
  'packages/web/package.json': manifest('@s/web', 'WHO=web vitest run', VITEST),
  'packages/web/vitest.config.js': `process.env.FROM_CONFIG = process.cwd().slice(-3);
    const project = (name) => ({ test: { name, globals: true, include: [name + '/*.js'], globalSetup: './up.js' } });
    export default { test: { projects: [project('unit'), project('dom')] } };`,
  'packages/web/up.js': `import { appendFileSync } from 'node:fs'; export default () => appendFileSync('ups', process.env.WHO);`,
  'packages/web/unit/a.js': `describe('Web', () => { test('unit', () => { ${CHECK('web', "'web', 'web'")} }); });`,
  'packages/web/dom/a.js': `describe('Web', () => { test('dom', () => {}); });`,
  'packages/api/package.json': manifest('@s/api', 'tsc && mocha --file first.js spec'),
  'packages/api/first.js': 'globalThis.first = 1;',
  'packages/api/spec/a.js': `describe('Api', () => { it('one', () => { globalThis.shared = first; ${CHECK('api', 'undefined, undefined')} }); });`,
  'packages/api/spec/b.js': `describe('Api', () => { it('two', () => require('assert').equal(first, 1)); });`,
  'packages/new/package.json': manifest('@s/new', 'WHO=new tmock run'),
  'packages/new/tmock.config.json': '{ "include": ["t/*.js"], "reporter": "junit" }',
  'packages/new/t/a.js': `const { describe, test } = require('tmock');
    describe('New', () => { test('own', () => { ${CHECK('new', "'new', undefined")} }); });`,
  'packages/docs/package.json': manifest('docs', 'echo none'),
  'packages/docs/example.test.js': 'throw new Error("No script runs this.");',
};
const ALL = [
  '[@s/api] Api.one',
  '[@s/api] Api.two',
  '[@s/new] New.own',
  '[@s/web/dom] Web.dom',
  '[@s/web/unit] Web.unit',
];

const endings = ({ events }, status = 'passed') =>
  events
    .filter((event) => event.type === 'testEnd' && event.status === status)
    .map(({ test }) => `[${test.project}] ${test.fullName}`)
    .sort();

/** A package of Vitest's with one test. */
const simple = (name, body = '', config = {}, script = 'vitest run') => ({
  [`packages/${name}/package.json`]: manifest(name, script, VITEST),
  [`packages/${name}/vitest.config.js`]: `export default { test: ${JSON.stringify(config)} };`,
  [`packages/${name}/a.test.js`]: `import { test } from 'vitest'; test('${name}', async () => { ${body} });`,
});

describe('A monorepo', () => {
  test('runs each package as its script would, in its folder and with its own runner', async () => {
    const project = new Project(MIXED);
    const run = await project.run(['--workers', '2']);
    assert.deepEqual([run.code, endings(run)], [0, ALL], run.stdout + run.stderr);
    assert.equal(
      run.stdout.split('\n')[0],
      'Adopted from the "test" script: Mocha in @s/api; tmock in @s/new; Vitest 4 in @s/web. Not run: tsc.',
    );
    assert.equal(run.stderr, 'tmock: 3 files of @s/api share one runtime and its root hooks, as under Mocha.\n');
    assert.match(project.read('packages/web/ups'), /^(web)+$/);
    assert.deepEqual(
      endings(await project.run(['--pool', 'threads', '--shuffle', '--filter', 'Web.*:New.*'])),
      ALL.slice(2),
    );
  });

  test.each([
    [
      ['--project', '@s/web'],
      [3, 4],
    ],
    [
      ['--project', '*/unit', '--project', '@s/new'],
      [2, 4],
    ],
    [
      ['--project', '!@s/web/unit', '--project', '!@s/api'],
      [2, 3],
    ],
    [['packages/api'], [0, 1]],
    [
      ['packages/api/spec/b.js', 'packages/web/dom'],
      [1, 3],
    ],
    [['packages/*/t/*.js'], [2]],
    [['-t', 'dom'], [3]],
  ])('is narrowed by %j', async (args, chosen) => {
    const run = await new Project(MIXED).run(args);
    assert.deepEqual([run.code, endings(run)], [0, chosen.map((index) => ALL[index])], run.stdout + run.stderr);
  });

  test('evaluates a package that configurations and set-ups import once for each of them', async () => {
    const own = (name) => ({
      ...simple(name, `if (process.env.IN_CONFIG + process.env.IN_SET_UP !== '${name}${name}') throw 1;`),
      [`packages/${name}/vitest.config.js`]:
        "import 'load/config.js'; export default { test: { globalSetup: './up.js' } };",
      [`packages/${name}/up.js`]: "import 'load/set-up.js'; export default () => {};",
    });
    const run = await new Project({
      ...root(),
      ...own('a'),
      ...own('b'),
      'node_modules/load/package.json': '{}',
      'node_modules/load/folder.js': 'module.exports = process.cwd().at(-1);',
      'node_modules/load/config.js': "process.env.IN_CONFIG = require('./folder.js');",
      'node_modules/load/set-up.js': "process.env.IN_SET_UP = require('./folder.js');",
    }).run();
    assert.deepEqual(endings(run), ['[a] a.a', '[b] a.b']);
  });

  test('reads no package that is left out', async () => {
    const project = new Project({
      ...root(),
      ...simple('a'),
      ...simple('b'),
      'packages/b/vitest.config.js': 'throw 1',
    });
    for (const args of [['--project', '!b'], ['packages/a']])
      assert.deepEqual(endings(await project.run(args)), ['[a] a.a']);
  });

  test("leaves the root's own configuration to --config, and to a --project that only it has", async () => {
    const project = new Project({
      ...root(),
      ...simple('a'),
      'vitest.config.mjs': "export default { test: { projects: [{ test: { name: 'all' } }] } };",
    });
    assert.deepEqual(endings(await project.run()), ['[a] a.a']);
    for (const args of [
      ['--project', 'all'],
      ['--config', 'vitest.config.mjs'],
    ])
      assert.deepEqual(endings(await project.run(args)), ['[all] a.a']);
  });

  test('is listed, repeated and divided as one suite', async () => {
    const project = new Project(MIXED);
    assert.equal((await project.tmock(['list'])).stdout.trim().split('\n').length, ALL.length);
    assert.deepEqual(endings(await project.run(['--repeat', '2'])), [...ALL, ...ALL].sort());
    const shards = [await project.run(['--shard', '1/2']), await project.run(['--shard', '2/2'])];
    assert.deepEqual(shards.flatMap((run) => endings(run)).sort(), ALL);
  });

  test('fails with any package, and reruns what failed', async () => {
    const project = new Project({ ...root(), ...simple('a', 'throw 1;'), ...simple('b') });
    const run = await project.run();
    assert.deepEqual([run.code, endings(run, 'failed'), endings(run)], [1, ['[a] a.a'], ['[b] a.b']]);
    const again = await project.run(['--failed']);
    assert.deepEqual([endings(again, 'failed'), endings(again)], [['[a] a.a'], []]);
    const stopped = await project.run(['--fail-fast']);
    assert.deepEqual([stopped.code, endings(stopped, 'skipped')], [1, ['[b] a.b']]);
  });

  test('gives every package its turn when it is repeated without end', async () => {
    const third = `const fs = await import('node:fs'); fs.appendFileSync('n', 'x'); if (fs.statSync('n').size === 3) throw 1;`;
    const run = await new Project({ ...root(), ...simple('a'), ...simple('b', third) }).run([
      '--repeat',
      '-1',
      '--fail-fast',
    ]);
    const turns = run.events.filter(({ type }) => type === 'testEnd').map((one) => one.test.project + one.iteration);
    assert.deepEqual([run.code, turns.join(' ')], [1, 'a0 b0 a1 b1 a2 b2']);
  });

  test('starts no further package after an interruption', async () => {
    const hang = `await new Promise(() => setInterval(() => {}, 1000));`;
    const project = new Project({ ...root(), ...simple('a', hang, { testTimeout: 0 }), ...simple('b') });
    const child = project.start(['run', '--reporter', 'ndjson']);
    const ended = finished(child);
    while (!String((await once(child.stdout, 'data'))[0]).includes('testStart'));
    child.kill('SIGINT');
    const { code, stdout } = await ended;
    assert.deepEqual([code, stdout.includes('"project":"b"')], [130, false]);
  });

  test('is bisected inside the package of the test', async () => {
    const project = new Project({
      ...root(),
      ...simple('a'),
      ...simple('b'),
      'packages/b/a.test.js': `import { test } from 'vitest'; let n = 0;
        test('spoils', () => { n++; }); test('suffers', () => { if (n || !process.cwd().endsWith('b')) throw 1; });`,
    });
    const { code, stdout } = await project.tmock(['bisect', 'suffers']);
    assert.deepEqual([code, /a\.spoils/.test(stdout)], [0, true], stdout);
  });

  test("lays flags over a package's configuration, that over the root's, and that over the runner's", async () => {
    const slow = 'await new Promise(() => {});';
    const project = new Project({
      ...root('tmock run'),
      'tmock.config.json': '{ "testScript": "npm test -ws", "timeout": 12, "include": ["none"] }',
      ...simple('a', slow, { testTimeout: 11 }),
      ...simple('b', slow, { testTimeout: 11 }),
      'packages/b/tmock.config.json': '{ "dialect": "vitest@3", "timeout": 13 }',
    });
    const limits = async (args) =>
      Object.values((await project.run(args)).messages).map((text) => /\d+ ms/.exec(text)?.[0]);
    assert.deepEqual(await limits([]), ['12 ms', '13 ms']);
    assert.deepEqual(await limits(['--timeout', '14']), ['14 ms', '14 ms']);
  });

  test("holds each package to its own thresholds, by its own tests' coverage", async () => {
    const coverage = { include: ['sum.js'], reporter: ['json-summary'], thresholds: { functions: 100 } };
    const project = new Project({
      ...root(),
      ...simple('a', "await import('./sum.js');", { coverage }, 'vitest run --coverage'),
      ...simple(
        'b',
        "(await import('./sum.js')).sum(); (await import('../a/sum.js')).sum();",
        { coverage },
        'vitest --coverage',
      ),
      ...simple('c', '', { coverage }),
      ...Object.fromEntries([...'abc'].map((name) => [`packages/${name}/sum.js`, 'export function sum() {}'])),
    });
    const misses = ({ messages }) =>
      Object.values(messages)
        .join()
        .match(/All files.*/g);
    const miss = (name) => `All files in packages/${name}, functions: 0% (0 of 1), below 100%`;
    const run = await project.run();
    assert.deepEqual([run.code, misses(run)], [1, [miss('a')]]);
    const files = Object.keys(JSON.parse(project.read('coverage/coverage-summary.json')));
    assert.deepEqual(files, ['total', project.path('packages/a/sum.js'), project.path('packages/b/sum.js')]);
    assert.deepEqual(misses(await project.run(['--coverage'])), [miss('a'), miss('c')]);
    assert.equal((await project.run(['--no-coverage'])).code, 0);

    for (const index of [1, 2]) await project.run(['--shard', `${index}/2`, '--output', `ndjson:${index}.ndjson`]);
    const merged = await project.tmock(['merge', '1.ndjson', '2.ndjson']);
    assert.deepEqual([merged.code, merged.stdout.match(/All files.*/g)], [1, [miss('a')]]);
  });

  test('says what it cannot run, and in which package', async () => {
    const said: string[] = [];
    const check = async (files, args: string[], code: number) => {
      const run = await new Project({ ...root(), ...simple('good'), ...files }).run(args);
      assert.equal(run.code, code, run.stdout + run.stderr);
      said.push(`$ tmock run ${args.join(' ')}\n${run.stderr}${Object.values(run.messages).join('')}`);
    };
    const odd = {
      'packages/ava/package.json': manifest('ava', 'ava'),
      'packages/built/package.json': manifest('built', 'tsup && tsd'),
      'packages/made/package.json': manifest('made', 'make check'),
      'packages/made/test/a.js': '',
      'packages/own/package.json': manifest('own', 'tmock run some'),
      ...simple('web', '', { browser: { enabled: true } }),
      ...simple('wrapped', '', {}, 'dotenv -- vitest'),
    };
    await check(odd, [], 2);
    await check(
      odd,
      ['ava', 'made', 'own', 'web', 'wrapped'].flatMap((name) => ['--project', `!${name}`]),
      0,
    );
    await check({ 'packages/ava/package.json': manifest('ava', 'ava') }, ['--allow-unsupported', 'ava'], 0);
    await check(simple('twice', '', {}, 'vitest && tsup && vitest built'), [], 0);
    await check(simple('empty', '', { include: ['none/*.js'] }), [], 1);
    await check(simple('empty', '', { include: ['none/*.js'], passWithNoTests: true }), [], 0);
    await check({}, ['--project', 'god'], 2);
    await check({ ...simple('bad'), 'packages/bad/tmock.config.json': '{ "timeot": 1 }' }, [], 2);
    assertGolden('dialects/monorepo.txt', said.join('\n'));
  });

  test('whose packages only build is one suite, with no names on its results', async () => {
    const files = {
      ...root('vitest run && npm test --workspaces', VITEST),
      'packages/a/package.json': manifest('a', 'rollup -c && tsc', { type: 'module' }),
      'packages/a/a.test.js': "import { test } from 'vitest'; test('a', () => {});",
    };
    const run = await new Project(files).run();
    assert.deepEqual([run.code, run.stderr, endings(run)], [0, '', ['[undefined] a.a']]);
    assert.match(run.stdout, /Not run: rollup, tsc\./);
  });

  test("whose packages all start tmock runs by the root's own rules, unless testScript says otherwise", async () => {
    const project = new Project({
      ...root(),
      'packages/a/package.json': manifest('a', 'tmock run', { type: 'module' }),
      'packages/a/a.test.js': "import { test } from 'tmock'; test('a', () => {});",
    });
    assert.deepEqual(endings(await project.run()), ['[undefined] a.a']);
    project.write({ 'tmock.config.json': '{ "testScript": "npm test --workspaces" }' });
    assert.deepEqual(endings(await project.run()), ['[a] a.a']);
  });

  test.each([
    [4, 'passed'],
    [5, 'failed'],
  ])('finds the configuration above a package as Vitest %i does', async (major, verdict) => {
    const { verdicts } = await new Project({
      ...root(),
      'vitest.config.mjs': "export default { test: { env: { FROM: 'above' } } };",
      'packages/a/package.json': manifest('a', 'vitest', {
        type: 'module',
        devDependencies: { vitest: `^${major}.0.0` },
      }),
      'packages/a/a.test.js':
        "import { expect, test } from 'vitest'; test('a', () => expect(process.env.FROM).toBe('above'));",
    }).run();
    assert.deepEqual(verdicts, { 'a.a': verdict });
  });

  test('is compared package by package', async () => {
    const suite = (name, script) => ({
      [`packages/${name}/package.json`]: manifest(name, script),
      [`packages/${name}/t/a.js`]: `require('node:test')('same name', () => require('node:assert').equal(process.env.WHO, '${name}'));`,
    });
    const project = new Project({
      ...root(),
      ...suite('a', 'WHO=a node --test t/a.js'),
      ...suite('b', 'WHO=b node --test t/a.js'),
      'packages/own/package.json': manifest('own', 'tmock run'),
      'packages/own/a.test.js': 'throw 1;',
    });
    const same = await project.tmock(['compare']);
    assert.equal(same.code, 0, same.stdout + same.stderr);
    assert.match(same.stdout, /own rules: own\.\nRunning node:test in a\nRunning node:test in b\n.*tmock +2 tests/s);
    assert.match((await project.tmock(['compare', 'packages/b/t/a.js'])).stdout, /tmock +1 test .*\nThe same/);

    project.write({
      'packages/b/t/a.js': `require('node:test')('differs', () => { if (globalThis[Symbol.for('tmock.api')]) throw 1; });`,
    });
    const other = await project.tmock(['compare']);
    assert.equal(other.code, 1);
    assert.match(other.stdout, /packages\/b\/t\/a\.js \[b]\n +differs: passed under node:test, failed under tmock/);
  });

  test('keeps its verdicts after tmock init, with the scripts changed and the runners gone', async () => {
    const project = new Project(MIXED);
    const { code, stdout } = await project.tmock(['init']);
    assert.equal(code, 0);
    const written = ['packages/api/', 'packages/web/', ''].map((folder) => project.read(`${folder}tmock.config.ts`));
    assertGolden(
      'dialects/monorepo-init.txt',
      [stdout.replace(/node \S+tmock\.cjs/, 'npx tmock'), ...written].join('\n'),
    );
    assert.deepEqual(endings(await project.run()), ALL);

    project.write({
      ...root('tmock run'),
      'packages/api/package.json': manifest('@s/api', 'tsc && tmock run'),
      'packages/web/package.json': manifest('@s/web', 'tmock', { type: 'module' }),
    });
    const run = await project.run();
    assert.deepEqual([run.code, endings(run)], [0, ALL], run.stdout + run.stderr);
  });
});

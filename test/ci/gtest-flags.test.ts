import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { readProtocol } from '../../runner/features/gtest/protocol.ts';
import { UsageError } from '../../runner/system/usage-error.ts';
import { Project } from '../support/project.ts';
import { FAILS, passing, ran, suite } from './support.ts';

function meaningOf(args: string[], env = {}, root = '/') {
  const { fromEnvironment, fromFlags } = readProtocol(args, env, root).protocol;
  return { ...fromEnvironment, ...fromFlags };
}

describe('GoogleTestFlags', () => {
  for (const [args, env, wanted] of [
    [['--gtest_shuffle'], {}, { shuffle: true, reporter: ['gtest'] }],
    [['--gtest_shuffle=false', '--gtest_fail_fast=no'], { GTEST_SHUFFLE: '1' }, { shuffle: false, failFast: true }],
    [
      [],
      { GTEST_SHUFFLE: 'false', GTEST_FAIL_FAST: '0', GTEST_REPEAT: '' },
      { shuffle: true, failFast: false, repeat: undefined, reporter: undefined },
    ],
    [['--gtest_repeat=2', '--gtest_repeat=-1'], {}, { repeat: -1 }],
    [['--gtest_random_seed=100000'], {}, { seed: 1 }],
    [['--gtest_random_seed=0'], { TEST_RANDOM_SEED: '4' }, { seed: undefined }],
    [['--gtest_color=YES', '--gtest_break_on_failure'], {}, { color: true, breakOnFailure: true }],
    [['--gtest_color=auto'], {}, { color: undefined }],
    [['--gmock_verbose=info', '--gtest_also_run_disabled_tests'], {}, { mockVerbose: 'info', alsoRunDisabled: true }],
    [['--gtest_catch_exceptions=1', '--gtest_death_test_style=threadsafe'], {}, { reporter: ['gtest'] }],
    [
      [],
      { GTEST_FILTER: 'A.*', TESTBRIDGE_TEST_ONLY: 'B.*', TESTBRIDGE_TEST_RUNNER_FAIL_FAST: '1' },
      { filter: 'A.*', failFast: true },
    ],
    [['--gtest_shard_index=2'], { GTEST_TOTAL_SHARDS: '3' }, { shard: { index: 3, total: 3 } }],
    [
      [],
      { GTEST_TOTAL_SHARDS: '-1', GTEST_SHARD_INDEX: '-1', GTEST_LIST_TESTS: '1', GTEST_FLAGFILE: 'none' },
      { shard: undefined, listTests: undefined },
    ],
    [['--', '--gtest_shuffle'], {}, { shuffle: undefined }],
  ] as const)
    test(`Reads ${[...Object.entries(env).map((pair) => pair.join('=')), ...args].join(' ')}`, () => {
      const meaning = meaningOf([...args], env);
      assert.deepEqual(Object.fromEntries(Object.keys(wanted).map((key) => [key, meaning[key]])), wanted);
    });

  for (const flag of [
    '--gtest_stream_result_to=localhost:1',
    '--gtest_throw_on_failure',
    '--gtest_catch_exceptions=0',
    '--gtest_death_test_use_fork',
    '--gmock_catch_leaked_mocks=0',
    '--gmock_default_mock_behavior=3',
    '--gtest_repeat=0',
    '--gtest_filter',
    '--gtest_output=html',
    '--gtest_shard_index=0',
    '--gtest_flagfile=missing',
    '--gtest-filter=A',
  ])
    test(`Refuses ${flag}`, () => {
      assert.throws(
        () => meaningOf([flag]),
        (error) => error instanceof UsageError && error.message.includes(flag.split('=')[0]!),
      );
    });

  test('ReadsOrRefusesAnyWord', () => {
    const names = fc.constantFrom(
      'filter',
      'repeat',
      'output',
      'color',
      'random_seed',
      'total_shards',
      'constructor',
      '',
    );
    const property = fc.property(names, fc.string(), (name, value) => {
      try {
        assert.deepEqual(readProtocol(['a', `--gtest_${name}=${value}`, 'b'], {}, '/').args, ['a', 'b']);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
      }
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  test('ReadsFlagFilesInPlaceAndAsPeopleSaveThem', () => {
    const text = '\uFEFF# Nightly\r\n--gtest_filter=A.a b \r\n\r\n  --gtest_repeat=3\r\n--gtest_shuffle';
    const project = new Project({
      utf8: text,
      utf16: Buffer.from(text, 'utf16le'),
      bare: Buffer.from('--gtest_shuffle', 'utf16le'),
      other: '--gtest_shuffle\n--workers 1',
      nested: '--gtest_flagfile=nested',
    });
    const read = (name: string) =>
      meaningOf(['--gtest_repeat=2', `--gtest_flagfile=${name}`, '--gtest_shuffle=0'], {}, project.dir);
    for (const { filter, repeat, shuffle } of [read('utf8'), read('utf16')])
      assert.deepEqual([filter, repeat, shuffle], ['A.a b', 3, false]);
    assert.throws(() => read('bare'), /UTF-16/);
    assert.throws(() => read('other'), /other:2 is not a --gtest_ or --gmock_ flag/);
    assert.throws(() => read('nested'), /cannot name another/);
  });

  test('ShapeTheRunAndItsReports', async () => {
    const project = new Project({
      'a.test.js': suite('A', { Good: '', Calls: 'mockFn()();', Deep: 'const f = () => assertEq(1, 2); f();' }),
    });
    const args = [
      '--gtest_brief',
      '--gtest_print_time=0',
      '--gtest_stack_trace_depth=1',
      '--gmock_default_mock_behavior=2',
    ];
    const { code, stdout, verdicts, events } = await project.run([...args, '--gtest_output=json:out/']);
    assert.deepEqual([code, verdicts], [1, { 'A.Good': 'passed', 'A.Calls': 'failed', 'A.Deep': 'failed' }]);
    assert.match(stdout, /--gmock_default_mock_behavior=2 .*\n\[ {2}FAILED {2}\] A\.Calls\n/);
    assert.doesNotMatch(stdout, /A\.Good| ms/);
    assert.equal(events.findLast(({ type }) => type === 'testEnd').failures[0].stack.length, 1);
    const second = await project.run(['--gtest_output=json:out/', '--gtest_filter=A.Deep', '--filter', 'A.Calls']);
    assert.deepEqual(
      [second.verdicts, readdirSync(project.path('out')).sort()],
      [{ 'A.Calls': 'passed' }, ['tmock.json', 'tmock_1.json']],
    );
    assert.equal((await project.tmock(['--gtest_filter='])).code, 1);
    assert.equal((await project.tmock(['--shard', '4/4', '--gtest_fail_if_no_test_selected'])).code, 1);
  });

  test('ListEveryShardAndNothingElse', async () => {
    const project = new Project({
      'a.test.js': suite('A', { One: FAILS, DISABLED_Two: '', Out: '' }, "console.log('noise');"),
    });
    const env = { GTEST_TOTAL_SHARDS: '2', GTEST_SHARD_INDEX: '1' };
    const { code, stdout } = await project.tmock(
      ['--gtest_list_tests', '--gtest_filter=-*Out', '--gtest_output=json'],
      env,
    );
    assert.deepEqual([code, stdout], [0, 'A.\n  One\n  DISABLED_Two\n']);
    const [first] = JSON.parse(project.read('test_detail.json')).testsuites[0].testsuite;
    assert.deepEqual([first.name, first.file, first.line], ['One', 'a.test.js', 5]);
  });

  test('TakeANameAsThatTestAloneInAnyFile', async () => {
    const project = new Project({
      'a.test.js': suite('A', { foo: FAILS }),
      'b.test.js': suite('A', { 'foo-bar': '' }),
    });
    assert.deepEqual(ran(await project.run(['--gtest_filter=A.foo-bar'])), ['A.foo-bar']);
    assert.deepEqual(ran(await project.run(['--gtest_filter=A.foo-baz'])), ['A.foo']);
  });
});

describe('RecreatedEnvironments', () => {
  const FLAGS = ['--gtest_recreate_environments_when_repeating', '--gtest_random_seed=7'];
  const projectWith = (tearDown: string) =>
    new Project({
      'tmock.config.json': '{ "environments": ["./server.js"] }',
      'server.js': `import { appendFileSync as log } from 'node:fs';
        let n = 0;
        export default {
          setUp() { log('log', '('); return { n: ++n }; },
          tearDown() { log('log', ')'); ${tearDown} },
        };`,
      'a.test.js': suite('A', { T: "fs.appendFileSync('log', [provided('n'), t.iteration, t.seed].join());" }),
    });

  test('SurroundEachIteration', async () => {
    const project = projectWith('');
    const { code } = await project.tmock([...FLAGS, '--gtest_repeat=3']);
    assert.deepEqual([code, project.read('log')], [0, '(1,0,7)(2,1,8)(3,2,9)']);
  });

  test('EndAnEndlessRunByFailingFast', async () => {
    const project = projectWith(`if (n === 2) ${FAILS}`);
    const { code } = await project.tmock([...FLAGS, '--gtest_repeat=-1', '--gtest_fail_fast']);
    assert.deepEqual([code, project.read('log')], [1, '(1,0,7)(2,1,8)']);
  });
});

describe('Bazel', () => {
  test('GetsOneShardItsReportAndNothingWrittenElsewhere', async () => {
    const body =
      'assertEq([t.tmpDir().startsWith(process.env.TEST_TMPDIR), fs.existsSync(process.env.TEST_PREMATURE_EXIT_FILE)], [true, true]);';
    const project = new Project({ 'a.test.js': suite('A', { ...passing(3), Looks: body }) });
    const out = new Project();
    mkdirSync(out.path('tmp'));
    const { code, stdout } = await project.tmock([], {
      TEST_TOTAL_SHARDS: '2',
      TEST_SHARD_INDEX: '1',
      GTEST_TOTAL_SHARDS: '2',
      GTEST_SHARD_INDEX: '1',
      TEST_SHARD_STATUS_FILE: out.path('status'),
      GTEST_SHARD_STATUS_FILE: out.path('twin'),
      TEST_PREMATURE_EXIT_FILE: out.path('running'),
      XML_OUTPUT_FILE: out.path('test.xml'),
      TEST_TMPDIR: out.path('tmp'),
    });
    assert.equal(code, 0, stdout);
    assert.deepEqual(out.read('test.xml').match(/(?<=<testcase .*\bname=")\w+/g), ['T1', 'Looks']);
    assert.deepEqual(readdirSync(out.dir).sort(), ['package.json', 'status', 'test.xml', 'tmp', 'twin']);
    assert.deepEqual(readdirSync(project.dir).sort(), ['a.test.js', 'package.json']);
    assert.ok(existsSync(out.path('tmp/.cache/tmock')));
  });

  test('SeesARunThatEndedTooSoon', async () => {
    const project = new Project({ 'tmock.config.js': 'process.exit(0);' });
    await project.tmock([], { TEST_PREMATURE_EXIT_FILE: 'running' });
    assert.ok(existsSync(project.path('running')));
  });
});

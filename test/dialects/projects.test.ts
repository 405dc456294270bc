import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';

const FILES = {
  'vitest.config.js': `const project = (name, include) => ({ test: { name, include, env: { WHO: name } } });
    export default { test: { projects: [project('debug', ['*.test.js']), project('release', ['a.test.js'])] } };`,
  'a.test.js': `import { expectEq, recordProperty, test } from 'tmock';
    console.log('loading in', process.env.WHO);
    test('Talks', () => console.log('chatter'));
    test('Differs', () => { console.log('in', process.env.WHO); recordProperty('who', process.env.WHO); expectEq(process.env.WHO, 'debug'); });`,
  'b.test.js': `import { test } from 'tmock'; test('Alone', () => {});`,
};
const ALL = [
  'a.test.js [debug]::a.Differs passed',
  'a.test.js [debug]::a.Talks passed',
  'a.test.js [release]::a.Differs failed',
  'a.test.js [release]::a.Talks passed',
  'b.test.js [debug]::b.Alone passed',
];

const verdicts = ({ events }) =>
  events
    .filter(({ type }) => type === 'testEnd')
    .map(({ test, status }) => `${test.id} ${status}`)
    .sort();
const steady = (text) => text.replace(/node \S+tmock\.cjs/, 'tmock').replace(/ in [\d.]+ m?s| \([\d.]+ m?s\)/g, '');

describe('A file in several projects', () => {
  test('is kept apart in every report, and in the history', async () => {
    const project = new Project(FILES);
    const outputs = ['junit:junit.xml', 'json:report.json', 'html:report.html'].flatMap((one) => ['--output', one]);
    const run = await project.run([...outputs, '--silent']);
    assert.deepEqual([run.code, verdicts(run)], [1, ALL]);
    assertGolden('dialects/projects.txt', steady(run.stdout));
    const loading = run.events.filter(({ type, test }) => type === 'output' && !test);
    assert.deepEqual(
      loading.map(({ project, text }) => text === `loading in ${project}\n`),
      [true, true],
    );

    const suites = ['[debug] a', '[release] a', '[debug] b'];
    const junit = project.read('junit.xml').split('<testsuite ').slice(1);
    assert.deepEqual(
      junit.map((suite) => /^name="([^"]*)"/.exec(suite)![1]),
      suites,
    );
    assert.deepEqual(
      junit.map((suite) => /loading in \w+/.exec(suite)?.[0]),
      ['loading in debug', 'loading in release', undefined],
    );
    const { testsuites } = JSON.parse(project.read('report.json'));
    assert.deepEqual(
      testsuites.map(({ name }) => name),
      suites,
    );
    assert.deepEqual(
      testsuites.map(({ failures, testsuite }) => [failures, testsuite.at(-1).who]),
      [
        [0, 'debug'],
        [1, 'release'],
        [0, undefined],
      ],
    );
    assert.match(project.read('report.html'), /a\.test\.js \[release\]/);

    assert.deepEqual(verdicts(await project.run(['--project', 'DEB*', '--exclude', 'b.*'])), ALL.slice(0, 2));
    assert.deepEqual(verdicts(await project.run(['--failed'])), [ALL[2]]);
  });

  test('is divided among shards, and merged again', async () => {
    const project = new Project(FILES);
    for (const unit of ['file', 'test']) {
      const shards = [1, 2].map((index) => [
        '--shard',
        `${index}/2`,
        '--shard-by',
        unit,
        '--output',
        `ndjson:out/${index}.ndjson`,
      ]);
      const runs = [await project.run(shards[0]), await project.run(shards[1])];
      assert.deepEqual(runs.flatMap(verdicts).sort(), ALL);
    }
    project.write({ 'vitest.config.js': `throw new Error('Merging needs no configuration.');` });
    const merged = await project.tmock(['merge', 'out', '--reporter', 'dot']);
    assert.match(
      merged.stdout,
      /^(?=\.*x\.*\n)[.x]{5}\n\nFAIL \[release\] a\.Differs.*--project release.*\n4 passed, 1 failed\n$/s,
    );
  });
});

import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { Project, runProject } from '../support/project.ts';

const HEADER = "import fs from 'node:fs'; import { test } from 'tmock';\n";

describe('Pool', () => {
  test('RunsEachFileOnceAndInOrderThoughJobsAreGivenAhead', async () => {
    const odd = {
      3: ['', 'Object.freeze(Math)'],
      6: ['// @tmock isolate=process\n', ''],
      9: ['', 'process.reallyExit(0)'],
    };
    const numbers = Array.from({ length: 12 }, (_, number) => number);
    const files = numbers.map((number) => {
      const [first = '', last = ''] = odd[number] ?? [];
      return [
        `f${10 + number}.test.js`,
        `${first}${HEADER}test('T', () => { fs.appendFileSync('log', '${number} '); ${last} });`,
      ];
    });
    const project = new Project(Object.fromEntries(files));
    // Only from a warm cache are the files quick enough.
    await project.tmock(['list']);
    const { verdicts } = await project.run(['--workers', '1']);
    assert.equal(project.read('log').trim(), numbers.join(' '));
    assert.deepEqual(
      Object.values(verdicts),
      numbers.map((number) => (number === 9 ? 'failed' : 'passed')),
    );
  });

  test('LeavesV8sFlagsAsTheyWereSoThatCachedCodeIsTaken', async () => {
    const { stdout } = await runProject(
      {
        'a.test.js': `${HEADER}test('T', () => {});`,
        'tags.js': `import { cachedDataVersionTag } from 'node:v8'; const first = cachedDataVersionTag();
          export default { onEvent: ({ type }) => type === 'runEnd' && console.log(cachedDataVersionTag() === first) };`,
      },
      ['--repeat', '10', '--reporter', './tags.js'],
    );
    assert.equal(stdout, 'true\n');
  });
});

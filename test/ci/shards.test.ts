import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { Project } from '../support/project.ts';
import { FAILS, passing, ran, suite } from './support.ts';

const FILES = {
  'a.test.js': suite('A', { ...passing(3), Bad: FAILS, Skips: 'skip();' }),
  'b.test.js': "throw new Error('does not load');",
  'c.test.js': `${suite('C', passing(2))}describe('C', () => test('T0', () => {}));`,
};

async function shardsOf(project: Project, total: number, args: string[] = []) {
  const shards = [];
  for (let index = 1; index <= total; index++)
    shards.push(await project.run(['--shard', `${index}/${total}`, '--output', `ndjson:out/${index}.ndjson`, ...args]));
  return shards;
}

const idsOf = ({ events }) => events.filter(({ type }) => type === 'testEnd').map((e) => `${e.test.id} ${e.status}`);

describe('Sharding', () => {
  for (const [how, total, args, sizes] of [
    ['ByFile', 2, [], [8, 1]],
    ['ByTestWhenAsked', 2, ['--shard-by', 'test', '--shuffle'], [5, 4]],
    ['ByTestWithFewFiles', 4, [], [3, 2, 2, 2]],
  ] as const)
    test(`${how}AndMergingGiveTheWholeRun`, async () => {
      const project = new Project(FILES);
      const shards = await shardsOf(project, total, [...args]);
      assert.deepEqual(
        shards.map((shard) => ran(shard).length),
        sizes,
      );
      assert.deepEqual(shards.flatMap(idsOf).sort(), idsOf(await project.run()).sort());
      const merged = await project.tmock(['merge', 'out', '--output', 'ndjson:all']);
      assert.match(merged.stdout, /\n6 passed, 2 failed, 1 skipped\n$/);
      assert.equal(JSON.parse(project.read('all').split('\n')[0]).files, 3);
    });

  test('DependsOnNeitherTheCheckoutNorTheOrderOfPaths', async () => {
    const files = {
      'a.test.js': suite('A', passing(2), 'test(import.meta.filename, () => {});'),
      'b.test.js': FILES['c.test.js'],
    };
    const args = ['--shard', '2/2', '--shard-by', 'test'];
    const project = new Project(files);
    const here = await project.run([...args, 'a.test.js', 'b.test.js']);
    const elsewhere = new Project(files);
    assert.notEqual(elsewhere.dir, project.dir);
    const there = await elsewhere.run([...args, 'b.test.js', 'a.test.js']);
    assert.deepEqual(there.events[0].shard, here.events[0].shard);
    assert.deepEqual(idsOf(there).sort(), idsOf(here).sort());
    const filtered = await project.run([...args, '--filter', 'A.*']);
    assert.notEqual(filtered.events[0].shard.plan, here.events[0].shard.plan);
  });

  test('PassesAnEmptyShardButNotAnEmptyRun', async () => {
    const project = new Project({ 'a.test.js': suite('A', passing(1)), 'c.test.js': suite('C', passing(1)) });
    const codeOf = async (...args: string[]) => (await project.tmock(args)).code;
    assert.equal(await codeOf('--shard', '3/3'), 0);
    assert.equal(await codeOf('--shard', '3/3', '--shard-by', 'file', '--repeat', '-1'), 0);
    assert.equal(await codeOf('--shard', '2/2', '--filter', 'A.*', '--output', 'ndjson:empty.ndjson'), 0);
    assert.equal(await codeOf('--shard', '2/2', '--filter', 'Typo.*'), 1);
    assert.equal(await codeOf('--shard', '3/3', '--filter', 'Typo.*'), 1);

    project.write({
      'lone.ndjson': project.read('empty.ndjson').replace('"index":2,"total":2', '"index":1,"total":1'),
    });
    assert.match((await project.tmock(['merge', 'lone.ndjson'])).stdout, /None of the merged files holds a test/);
    await shardsOf(project, 1, ['--filter', 'Typo.*', '--pass-with-no-tests']);
    assert.equal(await codeOf('merge', 'out'), 0);
  });

  test('LosesNoTestOfAFileThatChangesAsItLoads', async () => {
    const project = new Project({
      'names.test.js': suite('N', {}, `test(\`at \${Math.random()}\`, () => { ${FAILS} });`),
      'grows.test.js': suite(
        'G',
        passing(1),
        "if (fs.existsSync('seen')) test('New', () => {}); fs.writeFileSync('seen', '');",
      ),
    });
    const { stdout } = await project.run(['--shard', '1/1', '--shard-by', 'test']);
    assert.match(stdout, /FAIL names\.at 0\./);
    assert.match(stdout, /grows\.test\.js declared other tests when it was divided/);
  });

  test('BalancesByTimings', async () => {
    const project = new Project(
      Object.fromEntries(['A', 'B', 'C', 'D'].map((n) => [`${n}.test.js`, suite(n, passing(1))])),
    );
    const isSlow = (event) => (event.file ?? event.test?.file) === 'B.test.js';
    const timed = (await project.run()).events.map((event) =>
      'duration' in event ? { ...event, duration: isSlow(event) ? 900 : 10 } : event,
    );
    project.write({ 'last.ndjson': timed.map((event) => JSON.stringify(event)).join('\n') });
    for (const by of ['file', 'test']) {
      const list = async (shard: string) =>
        (await project.tmock(['list', '--shard', shard, '--shard-by', by, '--timings', 'last.ndjson'])).stdout;
      assert.deepEqual([await list('1/2'), await list('2/2')], ['B.T0\n', 'A.T0\nC.T0\nD.T0\n']);
    }
  });

  test('RefusesBadValuesByName', async () => {
    const project = new Project({ 'a.test.js': suite('A', { T: "fs.writeFileSync('ran', '');" }), junk: 'junk\n' });
    for (const args of [
      ['--shard', '0/3'],
      ['--shard', '4/3'],
      ['--shard', '1.5/3'],
      ['--shard-by', 'suite'],
      ['--timings', 'missing'],
      ['--timings', 'junk', '--shard', '1/1'],
    ]) {
      const { code, stderr } = await project.tmock(args);
      assert.deepEqual([code, stderr.startsWith(`tmock: ${args[0]}`)], [2, true], stderr);
    }
    assert.throws(() => project.read('ran'), /ENOENT/);
  });
});

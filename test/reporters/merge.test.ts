import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { mergeEventFiles } from '../../reporters/ndjson/merge.ts';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';
import { ended, fileRun, fold, info, report, toNdjson, wholeRun } from './events.ts';

function merged(files: Record<string, object[]>, project = new Project()) {
  project.write(Object.fromEntries(Object.entries(files).map(([name, events]) => [name, toNdjson(events)])));
  return [...mergeEventFiles(Object.keys(files).map((name) => project.path(name)))];
}

function shard(index: number, total: number, { plan = 'p', status = 'passed', start = {}, end = {} } = {}) {
  const one = info(`S.T${index}`, { index });
  const events = [{ type: 'testStart', test: one, iteration: 0, attempt: 0, at: 10 }, ended(one, status)];
  return wholeRun(fileRun(one.file, events), { shard: { index, total, plan }, ...start }, end);
}

describe('merging', () => {
  test('gives the reports of one whole run, however the tests were divided', async () => {
    const project = new Project();
    const status = fc.constantFrom('passed', 'failed', 'skipped', 'todo', 'disabled');
    const tests = fc.array(
      fc.record({
        status,
        name: fc.constantFrom('S.A', 'S.B', 'T.A'),
        file: fc.constantFrom('a', 'b'),
        home: fc.nat(),
      }),
    );
    const property = fc.asyncProperty(tests, fc.integer({ min: 1, max: 5 }), async (rows, total) => {
      const events = rows.map(({ name, file, status }, index) =>
        ended(info(name, { id: `${index}`, index, file }), status),
      );
      const shards = Array.from({ length: total }, (_, i) => [
        `shard-${i}`,
        wholeRun(
          events.filter((_, n) => rows[n]!.home % total === i),
          { shard: { index: i + 1, total, plan: 'p' } },
        ),
      ]);
      const kinds = ['junit', 'xml', 'json', 'brief'];
      assert.equal(
        await report(kinds, merged(Object.fromEntries(shards.reverse()), project)),
        await report(kinds, wholeRun(events)),
      );
    });
    await fc.assert(property, { seed: 7, numRuns: 40 });
  });

  test('names each shard that is missing, repeated, foreign, cut off or interrupted', async () => {
    const project = new Project();
    const files = {
      stale: shard(2, 6, { plan: 'other' }),
      one: shard(1, 6),
      again: shard(1, 6),
      three: shard(3, 6).slice(0, 3),
      four: shard(4, 6, { end: { stoppedBy: 'SIGTERM' } }),
      five: shard(5, 6),
      six: [],
      half: shard(1, 2),
      whole: wholeRun([]),
    };
    const events = merged(files, project);
    const text = await report('brief', events);
    assertGolden('reports/merge-faults.txt', text.replaceAll(project.path('x').slice(0, -1), ''));
    assert.equal(JSON.parse(await report('json', events)).failures, 9);
    assert.match(await report('junit', events), /<testsuites name="tmock" tests="12" failures="9"/);
  });

  test('writes a stream that can be read and merged again', () => {
    const once = merged({ one: shard(1, 3), two: shard(2, 3) });
    assert.equal(toNdjson(merged({ once })), toNdjson(once));
    assert.deepEqual(
      once.filter(({ type }) => type === 'fileEnd').map(({ worker }) => worker),
      [0, 1],
    );
  });

  test("replays a failure with its own shard's seed", async () => {
    const start = (seed: number) => ({ shuffle: true, seed });
    const events = merged({
      one: shard(1, 2, { start: start(7) }),
      two: shard(2, 2, { start: start(900), status: 'failed' }),
    });
    assert.match(await report('brief', events), /Rerun: npx tmock run a\.test\.ts --shuffle --seed 900\n/);
  });

  test('keeps apart the tests of whole runs that share ids', () => {
    const run = (seed: number, status: string) => wholeRun([ended(info('S.A'), status)], { seed });
    const { passed, failed } = fold(merged({ web: run(1, 'passed'), api: run(2, 'failed') })).counts;
    assert.deepEqual([passed, failed], [1, 1]);
  });

  test('does not count out a huge total', () => {
    assert.equal(fold(merged({ one: shard(1, 2 ** 50) })).counts.failed, 101);
  });
});

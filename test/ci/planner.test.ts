import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { minimize } from '../../runner/features/bisect/minimize.ts';
import { planJobs, shuffleFiles } from '../../runner/plan/jobs.ts';
import { orderTests } from '../../runner/plan/order.ts';
import { assignShards } from '../../runner/plan/shard.ts';

const SEEDED = { seed: 6, numRuns: 200 };
const totals = fc.integer({ min: 1, max: 40 });
const range = (length: number) => Array.from({ length }, (_, index) => index);

function loadsOf(weights: number[], homes: number[], total: number) {
  return range(total).map((shard) => weights.reduce((sum, w, i) => sum + (homes[i] === shard + 1 ? w : 0), 0));
}

describe('Shards', () => {
  test('AreDealtInTurnWithoutTimings', () => {
    const property = fc.property(fc.nat(100), totals, (count, total) => {
      const homes = assignShards(Array(count).fill(undefined), total);
      assert.deepEqual(
        homes,
        range(count).map((n) => (n % total) + 1),
      );
    });
    fc.assert(property, SEEDED);
  });

  test('GiveEverythingOneHomeAndLeaveNoneIdle', () => {
    const timings = fc.array(fc.option(fc.double({ min: -5, max: 1e6, noNaN: true }), { nil: undefined }), {
      maxLength: 60,
    });
    const property = fc.property(timings, totals, (known, total) => {
      const homes = assignShards(known, total);
      assert.equal(homes.length, known.length);
      const used = [...new Set(homes)].sort((a, b) => a - b);
      assert.deepEqual(
        used,
        range(Math.min(total, known.length)).map((n) => n + 1),
      );
    });
    fc.assert(property, SEEDED);
  });

  test('DifferByAtMostTheLongestPiece', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 60 }),
      totals,
      (weights, total) => {
        const loads = loadsOf(weights, assignShards(weights, total), total);
        assert.ok(Math.max(...loads) - Math.min(...loads) <= Math.max(...weights));
      },
    );
    fc.assert(property, SEEDED);
  });

  test('MayBeVeryMany', () => {
    assert.deepEqual(assignShards([1, 2], 999_999_999), [2, 1]);
  });
});

describe('Shuffling', () => {
  const files = fc.uniqueArray(fc.string()).map((names) => names.map((file) => ({ file, path: file })));
  const { suite } = fc.letrec<any>((tie) => ({
    suite: fc.record({
      name: fc.constant('S'),
      children: fc.array(fc.oneof({ maxDepth: 3 }, fc.record({ name: fc.constant('T') }), tie('suite')), {
        maxLength: 4,
      }),
    }),
  }));
  const leaves = (node) => (node.children ? node.children.flatMap(leaves) : [node]);
  const suites = (node) => (node.children ? [node, ...node.children.flatMap(suites)] : []);

  test('KeepsTheTestsAndEachSuiteTogetherWhateverIsLeftOut', () => {
    const property = fc.property(suite, fc.nat(), fc.nat(), (root: any, seed, mask) => {
      const tests = leaves(root).map((node, index) => ({ node, index }));
      const order = orderTests<any>(root, tests, seed);
      assert.deepEqual(
        order.map(({ index }) => index).sort((a, b) => a - b),
        range(tests.length),
      );
      for (const below of suites(root).map(leaves)) {
        const places = below.map((leaf) => order.findIndex(({ node }) => node === leaf));
        if (places.length > 0) assert.equal(Math.max(...places) - Math.min(...places), places.length - 1);
      }
      const isKept = ({ index }) => (mask >> (index % 30)) & 1;
      assert.deepEqual(orderTests(root, tests.filter(isKept), seed), order.filter(isKept));
    });
    fc.assert(property, SEEDED);
  });

  test('OrdersSomeFilesAsItOrdersAll', () => {
    const property = fc.property(files, fc.nat(), fc.nat(), (all, seed, mask) => {
      const some = all.filter((_, index) => (mask >> index) & 1).reverse();
      const order = shuffleFiles(all, seed);
      assert.deepEqual(new Set(order), new Set(all));
      assert.deepEqual(
        shuffleFiles(some, seed),
        order.filter((file) => some.includes(file)),
      );
    });
    fc.assert(property, SEEDED);
  });

  test('ReachesEveryOrderOfFiles', () => {
    const four = ['a', 'b', 'c', 'd'].map((name) => ({ file: `${name}.test.ts` }));
    assert.equal(new Set(range(500).map((seed) => JSON.stringify(shuffleFiles(four, seed)))).size, 24);
  });

  test('ReplaysAnIterationFromItsSeed', () => {
    const property = fc.property(files, fc.nat(99_999), fc.nat(5), (all, seed, round) => {
      const whole = [...planJobs(all, { repeat: 6, iteration: 0, seed, shuffle: true })];
      const replay = [...planJobs(all, { repeat: 1, iteration: round, seed: seed + round, shuffle: true })];
      assert.deepEqual(
        replay,
        whole.filter(({ iteration }) => iteration === round),
      );
    });
    fc.assert(property, SEEDED);
  });
});

describe('Minimizing', () => {
  test('FindsExactlyTheCulpritsInFewTrials', async () => {
    const property = fc.asyncProperty(fc.uniqueArray(fc.nat(199), { minLength: 1, maxLength: 3 }), async (culprits) => {
      let trials = 0;
      const found = await minimize(range(200), async (items) => {
        trials++;
        return culprits.every((culprit) => items.includes(culprit));
      });
      assert.deepEqual(
        found,
        culprits.toSorted((a, b) => a - b),
      );
      assert.ok(trials <= 25 * culprits.length, `${trials} trials`);
    });
    await fc.assert(property, SEEDED);
  });

  test('IsRightWhenOneItemUndoesAnother', async () => {
    const property = fc.asyncProperty(
      fc.array(fc.constantFrom('spoil', 'mend', 'none'), { maxLength: 50 }),
      async (before) => {
        const isSpoilt = async (items: readonly string[]) => items.findLast((item) => item !== 'none') === 'spoil';
        assert.deepEqual(await minimize([...before, 'spoil', 'none'], isSpoilt), ['spoil']);
      },
    );
    await fc.assert(property, SEEDED);
  });
});

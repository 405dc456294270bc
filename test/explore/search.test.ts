import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { advance, choiceOf, fits, startSearch } from '../../src/explore/search.ts';
import { formatToken, type Order, parseToken } from '../../src/order-token.ts';

/** A program as the tree of its choices. */
type Tree = Tree[];

const { tree: trees } = fc.letrec<{ tree: Tree }>((tie) => ({
  tree: fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie('tree'), { minLength: 2, maxLength: 4 })),
}));

function everyPath(tree: Tree): number[][] {
  return tree.length === 0 ? [[]] : tree.flatMap((child, pick) => everyPath(child).map((path) => [pick, ...path]));
}

function walk(tree: Tree, order: Order) {
  const [path, choices]: number[][] = [[], []];
  for (let node = tree; node.length > 0; node = node[path.at(-1)]) {
    choices.push(choiceOf(node.length, Number(path.join(''))));
    path.push(order.find(([choice]) => choice === path.length)?.[1] ?? 0);
  }
  return { path, choices };
}

function searchAll(tree: Tree, carry = (search) => search, limit = 1e6): number[][] {
  const paths: number[][] = [];
  for (let search = startSearch(limit); search.next && search.count <= limit; search = carry(search)) {
    const { path, choices } = walk(tree, search.next.order);
    assert.ok(fits(search.next, choices));
    paths.push(path);
    advance(search, choices);
    assert.equal(search.count, paths.length);
  }
  return paths;
}

const holds = (property: (tree: Tree) => void) => fc.assert(fc.property(trees, property), { seed: 1, numRuns: 150 });
const atOnce = (calls: number): Tree => (calls < 2 ? [] : Array(calls).fill(atOnce(calls - 1)));

describe('The search', () => {
  test('runs every order once', () =>
    holds((tree) => assert.deepEqual(searchAll(tree).map(String).sort(), everyPath(tree).map(String).sort())));

  test('runs the fewest overtakes first, and of those the shortest', () =>
    holds((tree) => {
      const costs = searchAll(tree).map((path) => [path.filter(Boolean).length, path.reduce((a, b) => a + b, 0)]);
      assert.deepEqual(
        costs,
        costs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]),
      );
    }));

  test('goes on from a copy of its state', () =>
    holds((tree) =>
      assert.deepEqual(
        searchAll(tree, (search) => JSON.parse(JSON.stringify(search))),
        searchAll(tree),
      ),
    ));

  test('forgets no order within its limit, nor that there is one more', () =>
    holds((tree) => {
      const all = searchAll(tree);
      for (const limit of [1, 2, 5, 12, all.length - 1, all.length])
        assert.deepEqual(searchAll(tree, undefined, limit), all.slice(0, limit + 1));
    }));

  test('has n! orders for n calls at once', () =>
    assert.deepEqual(
      [0, 1, 2, 3, 4, 5].map((calls) => searchAll(atOnce(calls)).length),
      [1, 1, 2, 6, 24, 120],
    ));

  test('notices a run that met other choices', () => {
    const search = startSearch(10);
    advance(search, [choiceOf(2, 7)]);
    const runs = [[choiceOf(2, 7)], [choiceOf(3, 7)], [choiceOf(2, 8)], []];
    assert.deepEqual(
      runs.map((choices) => fits(search.next, choices)),
      [true, false, false, false],
    );
  });
});

describe('A token', () => {
  test('gives back its order', () => {
    const steps = fc.array(fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 126 })));
    const property = fc.property(steps, fc.boolean(), (gaps, isEager) => {
      let choice = -1;
      const order = gaps.map(([gap, distance]) => {
        choice += gap + 1;
        return [choice, distance] as const;
      });
      assert.deepEqual(parseToken(formatToken({ order, isEager })), { order, isEager });
    });
    fc.assert(property, { seed: 1 });
  });

  test('is nothing else', () => {
    for (const text of ['', 'e', '1.', '.1', '-1', '1,2', '1x3', '0x', 'first', '1\n'])
      assert.equal(parseToken(text), undefined, text);
  });
});

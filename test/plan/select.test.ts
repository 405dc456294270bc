import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { createSelector } from '../../runner/plan/select.ts';
import { listTests } from '../../src/suite/naming.ts';
import { createSuite } from '../../src/suite/tree.ts';

const root = createSuite('shop', {});
const cart = createSuite('Cart', {}, root);
root.children.push(cart);
for (const name of ['adds one', 'is slow']) cart.children.push({ kind: 'test', name, suite: cart, options: {} });

describe('NamePattern', () => {
  for (const [testNamePattern, wanted] of [
    ['^Cart\\.adds one$', ['adds one']],
    ['^Cart adds one$', ['adds one']],
    ['Cart\\sis', ['is slow']],
    ['^adds one', []],
    ['^(?!Cart\\.is slow)', ['adds one']],
    ['^Cart[^.]', []],
  ] as const)
    test(`Selects by ${testNamePattern}`, () => {
      const selected = listTests(root, 'shop.test.ts').filter(createSelector({ filter: undefined, testNamePattern }));
      assert.deepEqual(
        selected.map(({ info }) => info.name),
        wanted,
      );
    });
});

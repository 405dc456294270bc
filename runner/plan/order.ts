import { createShuffler } from './random.ts';

/** As much of the kernel's tree as ordering needs. */
export interface OrderNode {
  readonly name: string;
  readonly options?: { readonly shuffle?: boolean };
  readonly children?: readonly OrderNode[];
}

const DEATH_SUITE = /DeathTest(?:\/|$)/;

/**
 * The order in which a file's tests run: as declared or, with a seed, shuffled; `*DeathTest` suites first either way.
 * The whole tree is ordered before any test is left out, so a filter or a shard never changes the order of the rest.
 */
export function orderTests<Test extends { readonly node: OrderNode }>(
  root: OrderNode,
  tests: readonly Test[],
  seed: number | undefined,
  /** False shuffles only the suites that ask for it. */
  shufflesAll = true,
): Test[] {
  const shuffle = seed === undefined ? undefined : createShuffler(seed);
  const byNode = new Map(tests.map((test) => [test.node, test]));
  const ordered: Test[] = [];

  const visit = (node: OrderNode, isInShuffled: boolean): void => {
    let { children } = node;
    if (!children) {
      const test = byNode.get(node);
      if (test) ordered.push(test);
      return;
    }
    const isShuffled = node.options?.shuffle ?? isInShuffled;
    if (shuffle && isShuffled) {
      const ownTests = shuffle(children.filter((child) => !child.children));
      children = shuffle([ownTests, ...children.filter((child) => child.children).map((suite) => [suite])]).flat();
    }
    const goesFirst = (child: OrderNode): boolean => child.children !== undefined && DEATH_SUITE.test(child.name);
    for (const child of children) if (goesFirst(child)) visit(child, isShuffled);
    for (const child of children) if (!goesFirst(child)) visit(child, isShuffled);
  };

  visit(root, shufflesAll);
  return ordered;
}

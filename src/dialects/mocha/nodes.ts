import { fileSuiteName, TestNamer } from '../../suite/naming.ts';
import { type CollectedTest, createSuite, type SuiteNode, type TestNode } from '../../suite/tree.ts';
import type { Test } from './runnable.ts';
import { Suite } from './suite.ts';

/** The kernel's tree for one file, by which its tests are named, ordered and selected. */
export class FileNodes {
  readonly root: SuiteNode;
  readonly #namer: TestNamer;
  readonly #suites = new Map<Suite, SuiteNode>();

  constructor(readonly file: string) {
    this.root = createSuite(fileSuiteName(file), {});
    this.#namer = new TestNamer(file);
  }

  nodeOf(suite: Suite | undefined): SuiteNode {
    if (!suite?.parent) return this.root;
    const known = this.#suites.get(suite);
    if (known) return known;
    const parent = this.nodeOf(suite.parent);
    const node = createSuite(suite.title, {}, parent, suite.site);
    parent.children.push(node);
    this.#suites.set(suite, node);
    return node;
  }

  add(test: Test): CollectedTest {
    const suite = this.nodeOf(test.parent as Suite);
    const node: TestNode = { kind: 'test', name: test.title, suite, options: {}, site: test.site, body: () => {} };
    suite.children.push(node);
    return this.#namer.name(node);
  }
}

/** The tests at and below `item`, in the order of declaration. */
export function testsOf(item: Suite | Test): Test[] {
  return item instanceof Suite ? item.children.flatMap(testsOf) : [item];
}

/** The items at and below `item` that are marked `.only`. */
export function markedOnly(item: Suite | Test): (Suite | Test)[] {
  return [...(item.isOnly ? [item] : []), ...(item instanceof Suite ? item.children.flatMap(markedOnly) : [])];
}

/** The tests that `.only` leaves in a suite. Marked tests shut out the suites beside them, even marked ones. */
export function focusedIn(suite: Suite): Test[] {
  const own = suite.tests.filter(({ isOnly }) => isOnly);
  if (own.length > 0) return own;
  return suite.suites.flatMap((inner) =>
    inner.isOnly && markedOnly(inner).length === 1 ? testsOf(inner) : focusedIn(inner),
  );
}

import type { EngineHost } from '../../suite/engine.ts';
import { fileSuiteName, suiteName, TestNamer } from '../../suite/naming.ts';
import { type CollectedTest, createSuite, type SuiteNode, type TestNode } from '../../suite/tree.ts';
import type { Item } from './item.ts';

/** The kernel's tree for the file. A test is also the suite of its subtests. */
export class FileNames {
  readonly root: SuiteNode;
  readonly #namer: TestNamer;
  readonly #suites = new Map<Item, SuiteNode>();
  /** Undefined for a test that is known, and not selected. */
  readonly #tests = new Map<Item, CollectedTest | undefined>();

  constructor(
    file: string,
    private readonly host: EngineHost,
  ) {
    this.root = createSuite(fileSuiteName(file), {});
    this.#namer = new TestNamer(file);
  }

  nodeOf(item: Item): SuiteNode {
    const known = item.parent ? this.#suites.get(item) : this.root;
    if (known) return known;
    const parent = this.nodeOf(item.parent as Item);
    const node = createSuite(item.name, {}, parent, item.site);
    if (item.kind === 'suite') parent.children.push(node);
    this.#suites.set(item, node);
    return node;
  }

  add(test: Item): CollectedTest {
    const suite = this.nodeOf(test.parent as Item);
    const node: TestNode = { kind: 'test', name: test.name, suite, options: {}, site: test.site, body: () => {} };
    suite.children.push(node);
    const collected = { ...this.#namer.name(node), subtestPrefix: `${suiteName(this.nodeOf(test))}.` };
    this.#tests.set(test, collected);
    return collected;
  }

  /** Gives the place among `selected` of the first test at or below an item. */
  select(selected: readonly CollectedTest[]): (item: Item) => number {
    const ranks = new Map<CollectedTest | undefined, number>(selected.map((test, rank) => [test, rank]));
    for (const [test, collected] of this.#tests) if (!ranks.has(collected)) this.#tests.set(test, undefined);
    return (item) =>
      item.tests().reduce((least, test) => Math.min(least, ranks.get(this.#tests.get(test)) ?? least), ranks.size);
  }

  collectedOf(test: Item): CollectedTest | undefined {
    if (this.#tests.has(test)) return this.#tests.get(test);
    const collected = this.add(test);
    const isSubtest = test.parent?.path.some(({ kind }) => kind === 'test');
    if (!this.host.discover(collected, isSubtest)) this.#tests.set(test, undefined);
    return this.#tests.get(test);
  }
}

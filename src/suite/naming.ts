import type { TestInfo } from '../events.ts';
import { type CollectedTest, type SuiteNode, type TestNode, testOption } from './tree.ts';

/** The suite of a test outside any `describe`: the file's name up to the first dot. */
export function fileSuiteName(file: string): string {
  const base = file.slice(file.lastIndexOf('/') + 1);
  return base.split('.').find((part) => part !== '') ?? base;
}

export function suiteName(suite: SuiteNode): string {
  if (suite.lineage.length === 1) return suite.name;
  return suite.lineage
    .slice(1)
    .map(({ name }) => name)
    .join('.');
}

/** Gives the tests of one file their names, ids and indexes, in the order in which it is asked. */
export class TestNamer {
  readonly #taken = new Set<string>();
  readonly #repeats = new Map<string, number>();

  constructor(private readonly file: string) {}

  /** `suite` is the name of the node's suite, for a caller that has it at hand. */
  name(node: TestNode, suite = suiteName(node.suite)): CollectedTest {
    const { file } = this;
    const fullName = `${suite}.${node.name}`;
    const index = this.#taken.size;
    const info: TestInfo = {
      id: this.#uniqueId(fullName),
      kind: 'test',
      file,
      suite,
      name: node.name,
      fullName,
      index,
    };
    info.valueParam = testOption(node, 'valueParam');
    info.typeParam = testOption(node, 'typeParam');
    return { node, info };
  }

  /** Names every test under `root`, in the order of declaration. */
  nameAll(root: SuiteNode): CollectedTest[] {
    const tests: CollectedTest[] = [];
    const visit = (parent: SuiteNode): void => {
      const suite = suiteName(parent);
      for (const node of parent.children)
        if (node.kind === 'suite') visit(node);
        else tests.push(this.name(node, suite));
    };
    visit(root);
    return tests;
  }

  #uniqueId(fullName: string): string {
    const plain = `${this.file}::${fullName}`;
    let id = plain;
    while (this.#taken.has(id)) {
      const count = (this.#repeats.get(plain) ?? 1) + 1;
      this.#repeats.set(plain, count);
      id = `${plain}#${count}`;
    }
    this.#taken.add(id);
    return id;
  }
}

/** Every test under `root`, in the order of declaration. */
export function listTests(root: SuiteNode, file: string): CollectedTest[] {
  return new TestNamer(file).nameAll(root);
}

/** The entry that carries the failures of a suite's hook. */
export function hookEntry(file: string, suite: string, hook: string, index: number): TestInfo {
  const name = `(${hook})`;
  const fullName = `${suite}.${name}`;
  return { id: `${file}::hook::${fullName}`, kind: 'hook', file, suite, name, fullName, index };
}

import type { TestInfo } from '../events.ts';
import { type CollectedTest, type SuiteNode, testOption } from './tree.ts';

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

/** Every test under `root`, in the order of declaration. */
export function listTests(root: SuiteNode, file: string): CollectedTest[] {
  const tests: CollectedTest[] = [];
  const taken = new Set<string>();
  const repeats = new Map<string, number>();

  const uniqueId = (fullName: string): string => {
    const plain = `${file}::${fullName}`;
    let id = plain;
    while (taken.has(id)) {
      const count = (repeats.get(plain) ?? 1) + 1;
      repeats.set(plain, count);
      id = `${plain}#${count}`;
    }
    taken.add(id);
    return id;
  };

  const visit = (parent: SuiteNode): void => {
    const suite = suiteName(parent);
    for (const node of parent.children) {
      if (node.kind === 'suite') {
        visit(node);
        continue;
      }
      const fullName = `${suite}.${node.name}`;
      const id = uniqueId(fullName);
      const info: TestInfo = { id, kind: 'test', file, suite, name: node.name, fullName, index: tests.length };
      info.valueParam = testOption(node, 'valueParam');
      info.typeParam = testOption(node, 'typeParam');
      tests.push({ node, info });
    }
  };

  visit(root);
  return tests;
}

/** The entry that carries the failures of a suite's hook. */
export function hookEntry(file: string, suite: string, hook: string, index: number): TestInfo {
  const name = `(${hook})`;
  const fullName = `${suite}.${name}`;
  return { id: `${file}::hook::${fullName}`, kind: 'hook', file, suite, name, fullName, index };
}

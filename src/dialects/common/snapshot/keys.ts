import type { Scope } from '../../../scope/scope.ts';
import type { SuiteNode, TestNode } from '../../../suite/tree.ts';
import { declaredTests, nodeOf, perAttempt, titlesOf } from '../attempt.ts';
import { perFile, testMark } from '../kernel.ts';
import { normalizeLineEnds } from './snap-format.ts';
import { storedSnapshots } from './store.ts';

interface Usage {
  /** How many snapshots the test has taken under each hint. Inline ones count too. */
  readonly counts: Map<string, number>;
  readonly keys: Set<string>;
}

/** By test, of its latest attempt. */
export const usages: () => Map<TestNode, Usage> = perFile(() => new Map());

const usageOf = perAttempt((scope): Usage => {
  const usage: Usage = { counts: new Map(), keys: new Set() };
  usages().set(nodeOf(scope), usage);
  return usage;
});

export function countSnapshot(scope: Scope, hint = ''): number {
  const { counts } = usageOf(scope);
  counts.set(hint, (counts.get(hint) ?? 0) + 1);
  return counts.get(hint) as number;
}

/** The start of the keys of a test or suite. */
export function storedName(node: TestNode | SuiteNode, hint = ''): string {
  const { rules, entries } = storedSnapshots();
  const name = titlesOf(node).join(rules.titleSeparator) + (hint && rules.hintSeparator + hint);
  const plain = normalizeLineEnds(name);
  // An older version of the runner may have stored the key with its line breaks as they are.
  const isPlain =
    !rules.escapesLineBreaks || !plain.includes('\n') || [...entries.keys()].some((key) => key.startsWith(plain));
  return isPlain ? plain : name.replaceAll('\r', '\\r').replaceAll('\n', '\\n');
}

const testsByName = perFile(() => {
  const groups = new Map<string, TestNode[]>();
  for (const { node } of declaredTests()) {
    const name = storedName(node);
    groups.set(name, groups.get(name) ?? []);
    groups.get(name)?.push(node);
  }
  return groups;
});

export interface Key {
  readonly text: string;
  /** False if the number had to be guessed, so that writing could harm another test's snapshot. */
  readonly mayAdd: boolean;
  readonly mayReplace: boolean;
}

function highestNumber(name: string): number {
  const own = [...storedSnapshots().entries.keys()].filter((key) => key.replace(/ \d+$/, '') === name);
  return own.reduce((highest, key) => Math.max(highest, Number(key.slice(name.length))), 0);
}

/** Tests of the same name share one series of numbers, in the order of declaration. */
export function nextKey(scope: Scope, hint = ''): Key {
  const node = nodeOf(scope);
  const name = storedName(node, hint);
  const namesakes = testsByName().get(storedName(node)) as TestNode[];
  const runnable = namesakes.filter((test) => !testMark(test, 'skip') && !testMark(test, 'todo'));
  const earlier = runnable.slice(0, runnable.indexOf(node));
  const inOrder = earlier.every(({ status }) => status === 'passed' || status === 'skipped');
  // If some have not run, as under --shuffle, each is taken to have as many as the others.
  const share = inOrder ? 0 : highestNumber(name) / runnable.length;
  const countOf = (test: TestNode): number =>
    share > 0 && Number.isInteger(share) ? share : (usages().get(test)?.counts.get(hint) ?? 0);
  const text = `${name} ${earlier.reduce((sum, test) => sum + countOf(test), countSnapshot(scope, hint))}`;
  usageOf(scope).keys.add(text);
  const mayReplace = namesakes.slice(0, namesakes.indexOf(node)).every(({ status }) => status === 'passed');
  return { text, mayAdd: inOrder, mayReplace };
}

import type { SuiteNode } from '../../../suite/tree.ts';
import { declaredTests } from '../attempt.ts';
import type { CompatFile } from '../file.ts';
import { fileScope } from '../kernel.ts';
import type { CompatOptions } from '../options.ts';
import { storedName, usages } from './keys.ts';
import { editSnapshots, snapPath, storedSnapshots } from './store.ts';

/** A skipped suite may not have declared its tests. */
function skippedSuites(suite: SuiteNode): SuiteNode[] {
  if (suite.options.skip || suite.options.todo) return [suite];
  return suite.children.flatMap((child) => (child.kind === 'suite' ? skippedSuites(child) : []));
}

/** The keys that no test has used, and that no test could have used had it run to its end. */
function obsoleteKeys({ collector }: CompatFile): string[] {
  const { rules, entries } = storedSnapshots();
  const used = new Set([...usages().values()].flatMap(({ keys }) => [...keys]));
  const unfinished = declaredTests()
    .filter(({ node }) => node.status !== 'passed' || (node.options as CompatOptions).fails)
    .map(({ node }) => storedName(node));
  const names = new Set(unfinished);
  const prefixes = [
    ...unfinished.map((name) => name + rules.hintSeparator),
    ...skippedSuites(collector.root).map((suite) => storedName(suite) + rules.titleSeparator),
  ];
  return [...entries.keys()].filter(
    (key) => !used.has(key) && !names.has(key.replace(/ \d+$/, '')) && !prefixes.some((start) => key.startsWith(start)),
  );
}

/** What `--update` does when a file ends. */
export function removeObsoleteSnapshots(file: CompatFile): void {
  const scope = fileScope();
  const hasRun = declaredTests().some(({ node }) => node.status === 'passed');
  if (!hasRun || scope?.failures.length !== 0 || file.readText(snapPath(file)) === undefined) return;
  const keys = obsoleteKeys(file);
  if (keys.length === 0) return;
  editSnapshots((entries) => {
    for (const key of keys) entries.delete(key);
  });
  const what = keys.length === 1 ? '1 obsolete snapshot' : `${keys.length} obsolete snapshots`;
  scope.sink.notice('info', `Removed ${what} from ${file.shownPath(snapPath(file))}.`);
}

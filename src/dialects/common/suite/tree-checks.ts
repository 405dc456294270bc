// What some rules make of a file's suites once they are all known.
import type { SuiteNode, TestNode } from '../../../suite/tree.ts';
import type { RunningFile } from '../file.ts';
import { recordFailure } from '../kernel.ts';

type Node = SuiteNode | TestNode;

function nodesBelow(node: Node): Node[] {
  return node.kind === 'test' ? [] : node.children.flatMap((child) => [child, ...nodesBelow(child)]);
}

function isOnly({ options }: Node): boolean {
  return Boolean(options.only);
}

export function checkTree({ collector, rules, config }: RunningFile): void {
  const { root } = collector;
  if (collector.hasThrown) root.children.length = 0;
  const nodes = nodesBelow(root);
  const suites = nodes.filter((node) => node.kind === 'suite');
  const isFocused = nodes.some(isOnly);
  const isLeftOut = ({ lineage }: SuiteNode): boolean =>
    lineage.some(({ options }) => options.skip || options.todo) || (isFocused && !lineage.some(isOnly));

  const empty = suites.filter((suite) => suite.children.length === 0 && !isLeftOut(suite));
  for (const { name, site } of config.passWithNoTests ? [] : empty)
    recordFailure(`describe('${name}') declares no tests.\nAdd one, or mark it as describe.todo.`, { site });
  // Suites that are all put off are a reason for the file to have no test.
  if (suites.length > 0 && suites.length === nodes.length) root.options.skip = true;
  if (rules.suite.narrowsOnly && isFocused)
    for (const suite of suites) if (nodesBelow(suite).some(isOnly)) suite.options.only = false;
}

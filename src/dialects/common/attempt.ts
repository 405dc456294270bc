import type { Scope } from '../../scope/scope.ts';
import type { StepExecutor } from '../../suite/step-executor.ts';
import type { CollectedTest, SuiteNode, TestNode } from '../../suite/tree.ts';
import { currentFile } from './file.ts';
import { currentScope, executorOf, listTests, perFile, perScope, runningScope } from './kernel.ts';
import type { CompatOptions } from './options.ts';

/** The test that the calling code serves. A server that `beforeAll` started serves whichever test runs now. */
export function testScope(): Scope | undefined {
  const current = currentScope();
  if (current?.kind === 'test' && (!current.ended || current.failures.length > 0)) return current;
  const running = runningScope();
  return running?.kind === 'test' ? running : undefined;
}

export function requireTest(caller: string): Scope {
  const scope = testScope();
  if (!scope) throw new Error(`${caller} can only be used in a test, or in its beforeEach and afterEach hooks.`);
  return scope;
}

/** State that is made on first use in each attempt at a test. */
export const perAttempt: typeof perScope = perScope;

/** Ask only once the file has loaded. */
export const declaredTests: () => readonly CollectedTest[] = perFile(() => {
  const { collector, name } = currentFile('A test');
  return listTests(collector.root, name);
});

export function nodeOf(scope: Scope): TestNode {
  return (declaredTests()[(executorOf(scope) as StepExecutor).entry.index] as CollectedTest).node;
}

/** Whether the test is marked with `fails` or `failing`. */
export function isMeantToFail(scope: Scope | undefined = testScope()): boolean {
  return scope !== undefined && Boolean((nodeOf(scope).options as CompatOptions).fails);
}

/** The names of the `describe`s around a node, and its own. */
export function titlesOf(node: TestNode | SuiteNode): string[] {
  const path = node.kind === 'test' ? [...node.suite.lineage, node] : node.lineage;
  return path.slice(1).map(({ name }) => name);
}

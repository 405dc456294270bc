// What follows the `afterEach` and `afterAll` hooks: stage by stage, and in each the newest first.
import type { Scope } from '../../../scope/scope.ts';
import type { StepExecutor } from '../../../suite/step-executor.ts';
import type { Hook, SuiteBody, SuiteNode } from '../../../suite/tree.ts';
import { perAttempt } from '../attempt.ts';
import { currentFile } from '../file.ts';
import { currentTest, executorOf } from '../kernel.ts';
import { surrounded } from './surroundings.ts';

const STAGES = ['cleanup', 'fixture', 'finished', 'failed', 'around', 'aroundFixture'] as const;

export type TestStage = (typeof STAGES)[number];

const ranks = new WeakMap<object, number>();

/** These keep the order of the hooks, where that is the order of declaration. */
function goesOldestFirst(stage: TestStage): boolean {
  return (stage === 'cleanup' || stage === 'failed') && currentFile('A hook').rules.hooks.cleansUpInOrder === true;
}

const tearDownOf = perAttempt((scope) => {
  const stages = new Map(STAGES.map((stage) => [stage, [] as (() => unknown)[]]));
  const test = currentTest();
  const runNext = (): unknown => {
    const due = [...stages].find(([stage, work]) => work.length > 0 && (stage !== 'failed' || scope.failures.length));
    if (!due) return undefined;
    test.onCleanup(runNext);
    return due[1].pop()?.();
  };
  test.onCleanup(runNext);
  return stages;
});

export function afterTest(scope: Scope, stage: TestStage, work: () => unknown, timeout?: number): void {
  const limit = timeout ?? currentFile('A hook').rules.hooks.timeout;
  const run = (): unknown => {
    if (limit !== undefined) (executorOf(scope) as StepExecutor).setTimeout(limit);
    return surrounded(scope, work);
  };
  tearDownOf(scope).get(stage)?.[goesOldestFirst(stage) ? 'unshift' : 'push'](run);
}

export function afterSuite(suite: SuiteNode, stage: 'cleanup' | 'fixture' | 'around', given: Hook<SuiteBody>): void {
  const hook = { ...given, body: () => surrounded(suite, given.body) };
  const rank = STAGES.indexOf(stage);
  const hooks = suite.hooks.afterAll;
  const next = hooks.findIndex((other) => (ranks.get(other) ?? -1) >= rank + Number(goesOldestFirst(stage)));
  hooks.splice(next < 0 ? hooks.length : next, 0, hook);
  ranks.set(hook, rank);
}

import type { Scope } from '../../../scope/scope.ts';
import type { StepExecutor } from '../../../suite/step-executor.ts';
import type { TestContext as TmockContext } from '../../../suite/test-context.ts';
import { perAttempt, requireTest } from '../attempt.ts';
import { expect } from '../expect/expect.ts';
import type { ExpectStatic } from '../expect/types.ts';
import { currentTest, executorOf, skip } from '../kernel.ts';
import { type Task, taskOf } from './task.ts';

export type Listener = (context: TestContext) => unknown;

/** The argument of a test and of its hooks: what Vitest gives, and what tmock's own tests get. */
export interface TestContext extends TmockContext {
  readonly task: Task;
  readonly expect: ExpectStatic;
  readonly skip: { (reason?: string): never; (condition: boolean, reason?: string): void };
  /** Adds a property to the test in the reports. */
  annotate(message: string, type?: string): Promise<{ message: string; type: string }>;
  onTestFinished(listener: Listener, timeout?: number): void;
  onTestFailed(listener: Listener, timeout?: number): void;
}

const STAGES = ['cleanup', 'fixture', 'finished', 'failed'] as const;

/** What follows the afterEach hooks, in Vitest's order: stage by stage, and in each the newest first. */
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

export function afterTest(scope: Scope, stage: (typeof STAGES)[number], work: () => unknown): void {
  tearDownOf(scope).get(stage)?.push(work);
}

function listen(scope: Scope, stage: 'finished' | 'failed', listener: Listener, timeout?: number): void {
  if (typeof listener !== 'function') throw new TypeError('onTestFinished() and onTestFailed() want a function.');
  afterTest(scope, stage, () => {
    if (timeout !== undefined) (executorOf(scope) as StepExecutor).setTimeout(timeout);
    return listener(contextOf(scope));
  });
}

export function onTestFinished(listener: Listener, timeout?: number): void {
  listen(requireTest('onTestFinished()'), 'finished', listener, timeout);
}

export function onTestFailed(listener: Listener, timeout?: number): void {
  listen(requireTest('onTestFailed()'), 'failed', listener, timeout);
}

function skipWhen(first?: unknown, reason?: string): void {
  if (first !== false) skip(typeof first === 'string' ? first : reason);
}

export const contextOf: (scope: Scope) => TestContext = perAttempt((scope) => {
  const test = currentTest();
  let task: Task | undefined;
  return {
    ...test,
    get signal() {
      return test.signal;
    },
    get task() {
      task ??= taskOf(scope);
      return task;
    },
    expect,
    skip: skipWhen as TestContext['skip'],
    annotate: async (message, type = 'notice') => {
      const kind = typeof type === 'string' ? type : 'notice';
      scope.sink.property(kind, message);
      return { message, type: kind };
    },
    onTestFinished: (listener, timeout) => listen(scope, 'finished', listener, timeout),
    onTestFailed: (listener, timeout) => listen(scope, 'failed', listener, timeout),
  };
});

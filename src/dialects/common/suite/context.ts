import type { Scope } from '../../../scope/scope.ts';
import type { TestContext as TmockContext } from '../../../suite/test-context.ts';
import { perAttempt, requireTest } from '../attempt.ts';
import { expect } from '../expect/expect.ts';
import type { ExpectStatic } from '../expect/types.ts';
import { currentFile } from '../file.ts';
import { currentTest, skip } from '../kernel.ts';
import { type Task, taskOf } from './task.ts';
import { afterTest } from './tear-down.ts';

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

function listen(scope: Scope, stage: 'finished' | 'failed', listener: Listener, timeout?: number): void {
  if (typeof listener !== 'function') throw new TypeError('onTestFinished() and onTestFailed() want a function.');
  const { listenersGetResult } = currentFile('onTestFinished()').rules.hooks;
  const context = contextOf(scope);
  afterTest(scope, stage, () => listener(listenersGetResult ? (context.task.result as never) : context), timeout);
}

/** Runs after the current test. */
export function onTestFinished(listener: Listener, timeout?: number): void {
  listen(requireTest('onTestFinished()'), 'finished', listener, timeout);
}

/** Runs after the current test, if it has failed. */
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

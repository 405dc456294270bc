import type { TestInfo } from '../events.ts';
import { currentScope, runningScope } from '../scope/context.ts';
import { SkipSignal } from '../scope/failure.ts';
import { createPrivateField } from '../scope/private-field.ts';
import type { Scope } from '../scope/scope.ts';
import { executorOf, type StepExecutor } from './step-executor.ts';
import type { TestContext } from './test-context.ts';

const contexts = createPrivateField<Scope, TestContext>();

export class RunningTest implements TestContext {
  readonly suite: string;
  readonly name: string;
  readonly fullName: string;
  readonly file: string;
  readonly iteration: number;
  readonly seed: number;
  readonly #executor: StepExecutor;
  readonly #cleanups: (() => unknown)[];

  constructor(info: TestInfo, executor: StepExecutor, cleanups: (() => unknown)[]) {
    this.suite = info.suite;
    this.name = info.name;
    this.fullName = info.fullName;
    this.file = info.file;
    this.iteration = executor.environment.options.iteration;
    this.seed = executor.environment.options.seed;
    this.#executor = executor;
    this.#cleanups = cleanups;
    contexts.set(executor.scope, this);
  }

  get signal(): AbortSignal {
    return this.#executor.signal;
  }

  // These two are bound, so that a body may destructure its argument.
  readonly onCleanup = (cleanup: () => unknown): void => {
    if (typeof cleanup !== 'function') throw new TypeError('onCleanup() wants a function.');
    if (this.#executor.scope.ended) cleanup();
    else this.#cleanups.push(cleanup);
  };

  readonly tmpDir = (): string => {
    const { path, remove } = this.#executor.scope.host.makeTempDir();
    this.#executor.scope.on('restore', remove);
    return path;
  };
}

/** The test that started the calling code. */
export function currentTest(): TestContext {
  const scope = currentScope();
  const running = runningScope();
  const context = contexts.get(scope) ?? contexts.get(running);
  if (!context) throw new Error('currentTest() was called outside a test and its beforeEach and afterEach hooks.');
  return context;
}

/** Ends the test as skipped. In set-up, it skips the tests below. A failure recorded earlier still counts. */
export function skip(reason?: string): never {
  const executor = executorOf(currentScope());
  if (!executor) throw new Error('skip() needs a running test file. Run this file with "tmock run".');
  if (executor.scope.ended) throw new Error(`skip() was called after ${executor.scope.name} had ended.`);
  // A file's own scope is skipped by its collector, which knows in which `describe` the signal arrives.
  if (executor.scope.kind !== 'file') executor.skipped ??= { reason };
  throw new SkipSignal(reason);
}

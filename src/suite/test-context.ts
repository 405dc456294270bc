import type { TestInfo } from '../events.ts';
import { currentScope, runningScope } from '../scope/context.ts';
import { SkipSignal } from '../scope/failure.ts';
import { host } from '../scope/host.ts';
import type { Scope } from '../scope/scope.ts';
import { createStamp } from '../scope/stamp.ts';
import { type Activity, activityOf } from './activity.ts';

declare global {
  /** Merges with the real type. Without it, a project with neither Node's types nor the DOM's would not compile. */
  interface AbortSignal {}
}

/** The running test: the argument of its body and of its `beforeEach` and `afterEach` hooks. */
export interface TestContext {
  readonly suite: string;
  readonly name: string;
  readonly fullName: string;
  /** Relative to the folder that the run started in. */
  readonly file: string;
  /** Under `--repeat`, from 0. */
  readonly iteration: number;
  /** The run's seed plus the iteration. Seed random data with it, and a failure can be replayed. */
  readonly seed: number;
  /** Aborts when the test times out. */
  readonly signal: AbortSignal;
  /** Runs `cleanup` after the `afterEach` hooks, newest first, whatever happened. */
  onCleanup(cleanup: () => unknown): void;
  /** Makes an empty folder that is removed when the test ends. Each call makes another. */
  tmpDir(): string;
}

const contexts = createStamp<Scope, TestContext>();

export class RunningTest implements TestContext {
  readonly suite: string;
  readonly name: string;
  readonly fullName: string;
  readonly file: string;
  readonly iteration: number;
  readonly seed: number;
  readonly #activity: Activity;
  readonly #cleanups: (() => unknown)[];

  constructor(info: TestInfo, activity: Activity, cleanups: (() => unknown)[]) {
    this.suite = info.suite;
    this.name = info.name;
    this.fullName = info.fullName;
    this.file = info.file;
    this.iteration = activity.environment.options.iteration;
    this.seed = activity.environment.options.seed;
    this.#activity = activity;
    this.#cleanups = cleanups;
    contexts.set(activity.scope, this);
  }

  get signal(): AbortSignal {
    return this.#activity.signal;
  }

  // These two are bound, so that a body may destructure its argument.
  readonly onCleanup = (cleanup: () => unknown): void => {
    if (typeof cleanup !== 'function') throw new TypeError('onCleanup() wants a function.');
    if (this.#activity.scope.ended) cleanup();
    else this.#cleanups.push(cleanup);
  };

  readonly tmpDir = (): string => {
    const { path, remove } = host.makeTempDir();
    this.#activity.scope.on('restore', remove);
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
  const activity = activityOf(currentScope());
  if (!activity) throw new Error('skip() needs a running test file. Run this file with "tmock run".');
  if (activity.scope.ended) throw new Error(`skip() was called after ${activity.scope.name} had ended.`);
  // A file's own scope is skipped by its collector, which knows in which `describe` the signal arrives.
  if (activity.scope.kind !== 'file') activity.skipped ??= { reason };
  throw new SkipSignal(reason);
}

import { failureAt } from '../../scope/failure.ts';
import { realClearTimeout, realSetTimeout } from '../../scope/real-time.ts';
import { framesOf } from '../../scope/site.ts';
import { hookEntry, suiteName } from '../../suite/naming.ts';
import type { FileEnvironment, TestOutcome } from '../../suite/observer.ts';
import { OpenSuite } from '../../suite/run-suite.ts';
import { failureFromThrown } from '../../suite/thrown.ts';
import type { CollectedTest, Hook as KernelHook, SuiteBody, SuiteNode } from '../../suite/tree.ts';
import type { FileServices } from './context.ts';
import { callHook } from './declaring.ts';
import type { Item } from './item.ts';
import { Queue } from './queue.ts';
import { TestRun } from './test-run.ts';
import { allowingTodo } from './todo.ts';

/** The kernel's names for what the scheduler meets. */
export interface Names {
  nodeOf(item: Item): SuiteNode;
  /** Undefined for a test that is not selected. One that was declared after loading is named now. */
  collectedOf(test: Item): CollectedTest | undefined;
}

/** Runs the tests and suites of one file. */
export class Scheduler {
  constructor(
    private readonly environment: FileEnvironment,
    private readonly file: FileServices,
    private readonly names: Names,
  ) {}

  async runItem(item: Item): Promise<void> {
    const { signal } = item.options;
    const onAbort = (): void => item.cancel('The test was aborted through its signal.');
    if (signal?.aborted) onAbort();
    signal?.addEventListener('abort', onAbort);
    await (item.kind === 'test' ? this.#runTest(item) : this.#runSuite(item));
    signal?.removeEventListener('abort', onAbort);
    item.passed ??= true;
    item.onEnd?.();
  }

  /** Runs the `before` hooks of a suite or of the root. The result runs the `after` hooks. */
  async enter(suite: Item, tests: readonly CollectedTest[]): Promise<() => Promise<void>> {
    const stepsOf = (kind: 'before' | 'after'): KernelHook<SuiteBody>[] =>
      suite.hooks[kind].splice(0).map(({ body, site, timeout }) => ({
        site,
        timeout,
        what: `The ${kind} hook`,
        body: () => callHook(body, suite),
      }));
    const node = this.names.nodeOf(suite);
    const hooks = { ...node.hooks, beforeAll: stepsOf('before'), afterAll: [] as KernelHook<SuiteBody>[] };
    const environment = allowingTodo(this.environment, suite);
    const failure: typeof environment.observer.failure = (entry, reported) => {
      suite.passed = false;
      environment.observer.failure(entry, reported);
    };
    const infos = tests.map(({ info }) => info);
    const open = new OpenSuite({ ...node, hooks }, infos, {
      ...environment,
      observer: { ...environment.observer, failure },
    });
    await open.enter();
    if (open.blocked) suite.cancellation = 'The test did not run, because a before hook failed.';
    return () => {
      hooks.afterAll.push(...stepsOf('after'));
      return open.leave();
    };
  }

  async #runSuite(suite: Item): Promise<void> {
    await suite.declared;
    suite.isClosed = true;
    const tests = suite.tests().flatMap((test) => this.names.collectedOf(test) ?? []);
    if (suite.passed === false) this.#reportBodyFailure(suite, tests);
    // Node runs the hooks of a suite that has no tests, too.
    const isWanted = tests.length > 0 || suite.tests().length === 0;
    const isEntered = isWanted && !suite.cancellation && !this.environment.observer.stopReason();
    const leave = isEntered ? await this.enter(suite, tests) : undefined;
    const { timeout } = suite.options;
    const hasLimit = timeout && timeout !== Infinity && !this.environment.host.debugging;
    const timer = hasLimit
      ? realSetTimeout(() => suite.cancel(`The suite "${suite.name}" timed out after ${timeout} ms.`), timeout)
      : undefined;
    const queue = new Queue(suite.concurrency);
    for (const child of suite.children) queue.add(() => this.runItem(child));
    await queue.idle();
    realClearTimeout(timer);
    await leave?.();
    suite.passed ??= suite.children.every(({ passed, todo }) => passed || todo);
    suite.controller.abort();
  }

  #reportBodyFailure(suite: Item, [first]: readonly CollectedTest[]): void {
    const { observer, options } = allowingTodo(this.environment, suite);
    const entry = hookEntry(options.file, suiteName(this.names.nodeOf(suite)), 'describe', first?.info.index ?? 0);
    observer.failure(entry, failureFromThrown(suite.error, suite.site, `describe('${suite.name}') threw `));
    suite.cancellation = 'The test did not run, because the body of its suite threw.';
  }

  async #runTest(test: Item): Promise<void> {
    const collected = this.names.collectedOf(test);
    if (!collected) return;
    const environment = allowingTodo(this.environment, test);
    const { observer } = environment;
    const end = (outcome: Omit<TestOutcome, 'duration'>, problem?: string): void => {
      observer.testStart(collected.info, 0);
      if (problem) observer.failure(collected.info, failureAt(problem, true, framesOf(test.site)));
      observer.testEnd(collected.info, { ...outcome, duration: 0 });
      test.passed = !problem;
    };
    const cancellation = [test, ...test.path, test.path[0]?.parent].find((item) => item?.cancellation)?.cancellation;
    const skipReason = typeof test.skip === 'string' ? test.skip : observer.stopReason();
    if (test.skip || skipReason) end({ status: 'skipped', skipReason });
    else if (cancellation) end({ status: 'failed' }, cancellation);
    else await new TestRun(test, environment, this.file, (child) => this.runItem(child)).run(collected);
  }
}

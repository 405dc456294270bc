import assert from 'node:assert';
import { currentScope } from '../../scope/context.ts';
import { recordFailure } from '../../scope/failure.ts';
import type { Site } from '../../scope/site.ts';
import type { FileEnvironment } from '../../suite/observer.ts';
import { runTest } from '../../suite/run-test.ts';
import { executorOf, type StepExecutor } from '../../suite/step-executor.ts';
import type { CollectedTest, Hook as KernelHook, TestBody } from '../../suite/tree.ts';
import { type FileServices, TestContext } from './context.ts';
import { callBody, callHook } from './declaring.ts';
import { type Hook, type Item, NODE_MAJOR } from './item.ts';
import { Queue } from './queue.ts';

const LEFT_RUNNING = 'The test did not finish before its parent, and was cancelled.\nAwait what t.test() returns.';

/** Node's own awaits give the microtask queue this many more turns. Tests that forget an `await` live on them. */
const TURNS_AFTER_HOOK = 4;

/** Has the kernel run one test, with its hooks, its plan and its subtests by Node's rules. */
export class TestRun {
  readonly #subtests: Queue;
  #executor: StepExecutor | undefined;
  /** Resolves when there have been subtests, and for the first time none is left. */
  #firstPause: Promise<void> | undefined;
  #hasHookFailed = false;

  constructor(
    private readonly item: Item,
    private readonly environment: FileEnvironment,
    private readonly file: FileServices,
    private readonly runChild: (child: Item) => Promise<void>,
  ) {
    this.#subtests = new Queue(item.concurrency);
  }

  async run({ node, info }: CollectedTest): Promise<void> {
    const { item } = this;
    const parent = item.parent as Item;
    const { timeout: usual } = this.environment.options;
    const stepOf = (
      what: string,
      site: Site,
      timeout: number | undefined,
      work: () => unknown,
    ): KernelHook<TestBody> => ({
      what,
      site,
      timeout: timeout ?? usual,
      body: () => this.#begin(work),
    });
    const hookSteps = (kind: 'beforeEach' | 'afterEach'): KernelHook<TestBody>[] =>
      parent
        .hooksForChildren(kind)
        .map((hook) => stepOf(`The ${kind} hook`, hook.site, hook.timeout, () => this.#callHook(hook, kind)));
    const setUp = parent.setUp ? [stepOf('The before hook', parent.site, undefined, () => parent.setUp)] : [];
    const end = stepOf('The after hook', item.site, undefined, () => this.#end());
    const ownHooks = { before: [...setUp, ...hookSteps('beforeEach')], after: [...hookSteps('afterEach'), end] };
    const options = { timeout: item.timeout, ownHooks };
    await runTest({ node: { ...node, options, body: () => this.#begin(() => this.#body()) }, info }, this.environment);
    item.passed = this.#executor?.scope.failures.length === 0;
  }

  /** Each attempt has an executor of its own, and that is how its first step is known. */
  #begin(work: () => unknown): unknown {
    const { item } = this;
    const executor = executorOf(currentScope()) as StepExecutor;
    if (executor === this.#executor) return work();
    this.#executor = executor;
    this.#hasHookFailed = false;
    const context = new TestContext(item, this.file);
    Object.assign(item, {
      context,
      passed: undefined,
      error: null,
      isClosed: false,
      controller: new AbortController(),
    });
    item.hooks.after.length = 0;
    item.startsHooksAtOnce = true;
    item.enqueue = (child) => {
      // Another attempt could not take back what the subtests have reported.
      executor.retries = 0;
      this.#subtests.add(() => this.runChild(child));
      this.#firstPause ??= this.#subtests.idle();
    };
    executor.signal.addEventListener('abort', () => item.controller.abort());
    executor.scope.on('restore', () => {
      item.controller.abort();
      TestContext.restoreMocks(context);
    });
    return work();
  }

  #body(): Promise<void> {
    const { item } = this;
    return new Promise((resolve, reject) => {
      item.interrupt = (problem) => resolve(this.#fail(problem));
      this.#callAndCheck().then(resolve, reject);
    });
  }

  async #callAndCheck(): Promise<void> {
    const { item } = this;
    try {
      await callBody(item.body, item);
      if (NODE_MAJOR >= 24) await this.#firstPause;
      await item.setUp;
    } catch (thrown) {
      item.error = thrown;
      if (!item.expectFailure) throw thrown;
      this.#matchExpectedFailure(thrown);
      return;
    } finally {
      item.interrupt = undefined;
    }
    const plan = TestContext.planOf(item.context as TestContext);
    const problem = await plan?.check();
    if (item.expectFailure && !problem && !item.skip) this.#fail('The test was expected to fail, but passed.');
    else if (problem && !item.expectFailure) this.#fail(problem, plan?.site);
  }

  #matchExpectedFailure(thrown: unknown): void {
    const wanted = this.item.expectFailure;
    const isOptions =
      typeof wanted === 'object' && Object.keys(wanted ?? {}).some((key) => /^(label|match)$/.test(key));
    const match = isOptions ? (wanted as { match?: unknown }).match : wanted;
    const rethrow = (): never => {
      throw thrown;
    };
    if (typeof match === 'object' || typeof match === 'function') assert.throws(rethrow, match as RegExp);
  }

  async #callHook({ body }: Hook, kind: 'beforeEach' | 'afterEach'): Promise<void> {
    const { item } = this;
    if (kind === 'afterEach') this.#noteVerdict();
    if (kind === 'afterEach' && (this.#hasHookFailed || (item.skip && NODE_MAJOR < 22))) return;
    this.#hasHookFailed = kind === 'afterEach';
    await callHook(body, item);
    this.#hasHookFailed = false;
    for (let turn = 0; turn < TURNS_AFTER_HOOK; turn++) await undefined;
  }

  /** For `t.passed` in the hooks that follow. */
  #noteVerdict(): void {
    this.item.interrupt = undefined;
    this.item.passed = this.#executor?.scope.failures.length === 0;
  }

  async #end(): Promise<void> {
    const { item } = this;
    const executor = this.#executor as StepExecutor;
    this.#noteVerdict();
    try {
      for (const { body } of item.hooks.after) await callHook(body, item);
    } catch (thrown) {
      executor.recordThrown(thrown);
    }
    item.isClosed = true;
    item.enqueue = undefined;
    for (const child of item.children) child.cancel(LEFT_RUNNING);
    await this.#subtests.idle();
    const failed = item.children.filter(({ passed, todo }) => passed === false && !todo).map(({ name }) => `"${name}"`);
    if (failed.length > 0)
      this.#fail(`${failed.length === 1 ? 'A subtest' : `${failed.length} subtests`} failed: ${failed.join(', ')}.`);
    if (item.skip) executor.skipped ??= { reason: item.skip === true ? undefined : item.skip };
  }

  #fail(problem: string, site = this.item.site): void {
    recordFailure(problem, { fatal: true, site, context: this.#executor?.context });
  }
}

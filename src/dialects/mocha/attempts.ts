import { currentScope } from '../../scope/context.ts';
import { nextTurn } from '../../scope/real-time.ts';
import { hookEntry, suiteName } from '../../suite/naming.ts';
import type { FileEnvironment } from '../../suite/observer.ts';
import { runTest } from '../../suite/run-test.ts';
import { executorOf, type StepExecutor } from '../../suite/step-executor.ts';
import type { CollectedTest, Hook as KernelHook, TestBody } from '../../suite/tree.ts';
import { type CallRules, RunnableCall } from './call.ts';
import type { Context, Hook, Test } from './runnable.ts';
import { lineageOf, type Suite } from './suite.ts';

/** A suite whose remaining tests are not to run, because one of its hooks has failed. */
export interface BrokenSuite {
  readonly suite: Suite;
  readonly kind: 'beforeAll' | 'beforeEach' | 'afterEach';
}

/** Has the kernel run one test, with its hooks and retries by Mocha's rules. */
export class Attempts {
  #broken: BrokenSuite | undefined;
  #executor: StepExecutor | undefined;
  #attempt = -1;
  /** The call of the step before, whose end may not have been seen: a time-out passes it by. */
  #last: { readonly call: RunnableCall; readonly runnable: Test | Hook; readonly isSetUp: boolean } | undefined;
  #settled: RunnableCall | undefined;
  /** The suites whose afterEach hooks are due: those that set-up reached, until one of their hooks fails. */
  readonly #dueForTearDown = new Set<Suite>();
  readonly #lineage: Suite[];

  constructor(
    private readonly test: Test,
    private readonly collected: CollectedTest,
    private readonly rules: CallRules,
    private readonly environment: FileEnvironment,
  ) {
    this.#lineage = lineageOf(test.parent);
  }

  async run(): Promise<BrokenSuite | undefined> {
    const { test } = this;
    const before = this.#lineage.flatMap(({ _beforeEach }) => _beforeEach.map((hook) => this.#setUpStep(hook)));
    const after = this.#lineage
      .toReversed()
      .flatMap(({ _afterEach }) => _afterEach.map((hook) => this.#tearDownStep(hook)));
    const options = { timeout: test._timeout, ownHooks: { before, after } };
    const node = { ...this.collected.node, options, body: () => this.#body(before.length > 0) };
    await runTest({ node, info: this.collected.info }, this.environment);
    this.#settle();
    return this.#broken;
  }

  #setUpStep(hook: Hook): KernelHook<TestBody> {
    const body = (): unknown => this.#step(hook, true, () => this.#begin() && !this.#executor?.stopped);
    return { what: 'The beforeEach hook', site: hook.site, timeout: hook._timeout, body };
  }

  #tearDownStep(hook: Hook): KernelHook<TestBody> {
    const body = (): unknown => this.#step(hook, false, () => this.#dueForTearDown.has(hook.parent as Suite));
    return { what: 'The afterEach hook', site: hook.site, timeout: hook._timeout, body };
  }

  #body(hasSetUp: boolean): unknown {
    this.#begin();
    const setUpLast = this.#last?.runnable.parent;
    this.#settle();
    if (this.#executor?.stopped) return undefined;
    const call = (): unknown => this.#call(this.test, false);
    return hasSetUp && setUpLast !== this.test.parent ? nextTurn().then(call) : call();
  }

  /** Each attempt has an executor of its own, and that is how its first step is known. */
  #begin(): true {
    const executor = executorOf(currentScope()) as StepExecutor;
    if (executor === this.#executor) return true;
    this.#settle();
    this.#executor = executor;
    this.#last = undefined;
    // Only a failure of the test itself is tried again.
    executor.retries = 0;
    Object.assign(this.test, { _currentRetry: ++this.#attempt, state: undefined, err: undefined });
    for (const suite of this.#lineage) this.#dueForTearDown.add(suite);
    return true;
  }

  /** The hooks of each suite start in a new turn of the event loop, and tests count on that. */
  #step(hook: Hook, isSetUp: boolean, isDue: () => boolean): unknown {
    const previous = this.#last?.runnable;
    this.#settle();
    if (!isDue()) return undefined;
    const call = (): unknown => this.#call(hook, isSetUp);
    return previous && (previous === this.test || previous.parent !== hook.parent) ? nextTurn().then(call) : call();
  }

  #call(runnable: Test | Hook, isSetUp: boolean): unknown {
    const isTearDown = runnable !== this.test && !isSetUp;
    if (runnable !== this.test) (runnable.ctx as Context).currentTest = this.test;
    const call = new RunnableCall(runnable, this.rules, isTearDown ? this.#reporterFor(runnable) : undefined);
    this.#last = { call, runnable, isSetUp };
    const running = call.run();
    return running ? running.then(() => this.#last?.call === call && this.#settle()) : this.#settle();
  }

  /** Under Mocha a test keeps its verdict when its afterEach hook fails. */
  #reporterFor({ parent }: Test | Hook): ConstructorParameters<typeof RunnableCall>[2] {
    return (failure) => {
      const { node, info } = this.collected;
      const suite = node.suite.lineage[this.#lineage.indexOf(parent as Suite)] ?? node.suite;
      const message = `${failure.message}\nThis afterEach hook ran after ${info.fullName}.`;
      this.environment.observer.failure(hookEntry(info.file, suiteName(suite), 'afterEach', info.index), {
        ...failure,
        message,
      });
    };
  }

  /** Draws the consequences of the last call. */
  #settle(): void {
    if (!this.#last) return;
    const { call, runnable, isSetUp } = this.#last;
    const outcome = call.settle();
    if (this.#settled === call) return;
    this.#settled = call;
    if (runnable.type === 'test') this.#afterBody(outcome);
    else this.#afterHook(runnable, isSetUp, outcome);
  }

  #afterBody(outcome: RunnableCall['outcome']): void {
    const { test } = this;
    const executor = this.#executor as StepExecutor;
    if (outcome === 'skipped') executor.skipped ??= { reason: undefined };
    executor.retries = test._retries;
    if (executor.scope.failures.length === 0) test.state = outcome === 'skipped' ? 'pending' : 'passed';
    else if (this.#attempt >= test._retries) test.state = 'failed';
  }

  #afterHook(hook: Hook, isSetUp: boolean, outcome: RunnableCall['outcome']): void {
    const executor = this.#executor as StepExecutor;
    const suite = hook.parent as Suite;
    const passedOn = hook.error();
    if (passedOn) executor.recordThrown(passedOn, this.test.site);
    Reflect.deleteProperty(suite.ctx, 'currentTest');
    hook.pending = false;
    if (isSetUp && (outcome === 'skipped' || this.test.pending)) {
      executor.skipped ??= { reason: undefined };
      Object.assign(this.test, { pending: true, state: 'pending' });
    }
    if (outcome === 'passed' || (outcome === 'skipped' && !isSetUp)) return;
    for (const inner of this.#lineage.slice(this.#lineage.indexOf(suite) + Number(isSetUp)))
      this.#dueForTearDown.delete(inner);
    if (outcome === 'skipped') return;
    executor.retries = 0;
    this.#broken = { suite, kind: isSetUp ? 'beforeEach' : 'afterEach' };
  }
}

import { SKIP_REASONS } from '../../events.ts';
import { currentScope } from '../../scope/context.ts';
import { failureAt, recordFailure } from '../../scope/failure.ts';
import { framesOf } from '../../scope/site.ts';
import type { EngineHost } from '../../suite/engine.ts';
import type { TestOutcome } from '../../suite/observer.ts';
import { OpenSuite } from '../../suite/run-suite.ts';
import { executorOf, type StepExecutor } from '../../suite/step-executor.ts';
import type { CollectedTest, Hook as KernelHook, SuiteBody } from '../../suite/tree.ts';
import { Attempts, type BrokenSuite } from './attempts.ts';
import { type CallRules, RunnableCall } from './call.ts';
import type { MochaOptions } from './options.ts';
import type { Hook, Test } from './runnable.ts';
import { lineageOf, type Suite } from './suite.ts';

const PENDING_FORBIDDEN = 'The test is pending, and Mocha is configured with "forbid-pending".';

/** What the scheduler asks about the tree that it walks. */
export interface Selection {
  /** Undefined for a test that is not selected. One that was declared after loading is named now. */
  collectedOf(test: Test): CollectedTest | undefined;
  isFocused(test: Test): boolean;
}

/** Walks the suites as Mocha does: a suite's own tests, then its inner suites, also those that a hook has added. */
export class Scheduler {
  /** Why the tests of these suites are not to run. */
  readonly #broken = new Map<Suite, BrokenSuite['kind']>();
  #anyFailed = false;

  constructor(
    private readonly host: EngineHost,
    private readonly options: MochaOptions,
    private readonly rules: CallRules,
    private readonly selection: Selection,
  ) {}

  /** Keeps the suite's tests from running, because something that they need has failed. */
  block(suite: Suite): void {
    this.#break({ suite, kind: 'beforeAll' });
  }

  async runSuite(suite: Suite): Promise<void> {
    const selected = this.#selectedBelow(suite);
    if (selected.length === 0) return;
    // Mocha runs the hooks of a suite whose tests are all pending, too.
    const isEntered =
      selected.some(([test]) => this.selection.isFocused(test)) && !this.#obstacle(suite, selected[0]?.[1]);
    const open = isEntered
      ? await this.#enter(
          suite,
          selected.map(([, collected]) => collected),
        )
      : undefined;
    for (const test of [...suite.tests]) await this.#runTest(test);
    for (const inner of suite.suites) await this.runSuite(inner);
    await open?.();
  }

  #selectedBelow(suite: Suite): [Test, CollectedTest][] {
    const selected: [Test, CollectedTest][] = [];
    suite.eachTest((test) => {
      const collected = this.selection.collectedOf(test);
      if (collected) selected.push([test, collected]);
    });
    return selected;
  }

  /** Why nothing in the suite is to run, whatever its declaration says. */
  #obstacle(suite: Suite, some: CollectedTest | undefined): string | undefined {
    if (lineageOf(suite).some((outer) => this.#broken.has(outer))) return SKIP_REASONS.setUpFailed;
    if (suite._bail && this.#anyFailed) return 'an earlier test failed, and its suite bails';
    return some && this.host.environmentOf(some.info.file).observer.stopReason();
  }

  /** Runs the beforeAll hooks. The result runs the afterAll hooks. */
  async #enter(suite: Suite, tests: readonly CollectedTest[]): Promise<() => Promise<void>> {
    const depth = lineageOf(suite).length - 1;
    // The root spans files, and its hooks are reported with the test that they precede or follow.
    const openWith = (test: CollectedTest | undefined, kind: 'beforeAll' | 'afterAll'): OpenSuite => {
      const { node, info } = test as CollectedTest;
      const own = node.suite.lineage[depth] ?? node.suite;
      const hooks = { ...own.hooks, [kind]: this.#stepsOf(suite, kind) };
      return new OpenSuite(
        { ...own, hooks },
        tests.map((one) => one.info),
        this.host.environmentOf(info.file),
      );
    };
    const setUp = openWith(tests[0], 'beforeAll');
    await setUp.enter();
    this.rules.latest?.settle();
    if (setUp.blocked?.reason === SKIP_REASONS.setUpFailed) this.block(suite);
    else if (setUp.blocked) for (const child of suite.children) child.pending = true;
    return async () => {
      if (suite._afterAll.length > 0) await openWith(tests.at(-1), 'afterAll').runTearDown();
      this.rules.latest?.settle();
      await setUp.leave();
    };
  }

  #stepsOf(suite: Suite, kind: 'beforeAll' | 'afterAll'): KernelHook<SuiteBody>[] {
    const run = async (hook: Hook): Promise<void> => {
      const executor = executorOf(currentScope()) as StepExecutor;
      if (executor.stopped) return;
      this.rules.latest?.settle();
      suite.ctx.currentTest = suite.tests.at(kind === 'beforeAll' ? 0 : -1);
      const call = new RunnableCall(hook, this.rules);
      await call.run();
      Reflect.deleteProperty(suite.ctx, 'currentTest');
      if (call.outcome !== 'skipped') return;
      if (kind === 'beforeAll') executor.skipped ??= { reason: undefined };
      else recordFailure('this.skip() is not allowed in an after hook.', { fatal: true, site: hook.site });
    };
    return suite[`_${kind}`].map((hook) => ({ site: hook.site, timeout: hook._timeout, body: () => run(hook) }));
  }

  #break({ suite, kind }: BrokenSuite): void {
    this.#broken.set(suite, kind);
    this.#anyFailed = true;
  }

  async #runTest(test: Test): Promise<void> {
    const collected = this.selection.collectedOf(test);
    if (!collected) return;
    const environment = this.host.environmentOf(collected.info.file);
    const { observer } = environment;
    const fail = (problem: string): void =>
      observer.failure(collected.info, failureAt(problem, true, framesOf(test.site)));
    const excuse = this.#excuseOf(test, collected);
    if (excuse) {
      const { problem, ...outcome } = excuse;
      observer.testStart(collected.info, 0);
      if (problem) fail(problem);
      observer.testEnd(collected.info, { ...outcome, duration: 0 });
      return;
    }
    const broken = await new Attempts(test, collected, this.rules, environment).run();
    if (broken) this.#break(broken);
    if (test.state === 'pending' && this.options.forbidPending) fail(PENDING_FORBIDDEN);
    this.#anyFailed ||= test.state === 'failed';
  }

  #excuseOf(test: Test, collected: CollectedTest): (Omit<TestOutcome, 'duration'> & { problem?: string }) | undefined {
    if (!this.selection.isFocused(test)) return { status: 'skipped', skipReason: SKIP_REASONS.notFocused };
    const isAffected = lineageOf(test.parent).some((suite) => this.#broken.get(suite)?.startsWith('before'));
    if (isAffected && this.options.failHookAffectedTests)
      return { status: 'failed', problem: 'The test did not run, because a hook before it failed.' };
    const skipReason = this.#obstacle(test.parent as Suite, collected);
    if (skipReason) return { status: 'skipped', skipReason };
    if (!test.isPending()) return undefined;
    if (this.options.forbidPending) return { status: 'failed', problem: PENDING_FORBIDDEN };
    test.state = 'pending';
    return { status: test.isTodo ? 'todo' : 'skipped' };
  }
}

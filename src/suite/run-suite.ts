import { SKIP_REASONS, type TestInfo } from '../events.ts';
import { runningScope, setRunningScope } from '../scope/context.ts';
import { nextTurn } from '../scope/real-time.ts';
import { Scope, type ScopeSink } from '../scope/scope.ts';
import type { Site } from '../scope/site.ts';
import { hookEntry, suiteName } from './naming.ts';
import { notifyListeners, notifyOfFailure } from './notify-listeners.ts';
import type { FileEnvironment } from './observer.ts';
import { StepExecutor, stepRules } from './step-executor.ts';
import { type SuiteNode, suiteOption } from './tree.ts';

/** A suite between its `beforeAll` and its `afterAll` hooks. */
export class OpenSuite {
  /** Why the tests below cannot run, if set-up failed or skipped. */
  blocked: { reason: string | undefined } | undefined;
  readonly #environment: FileEnvironment;
  readonly #tests: readonly TestInfo[];
  /** Those of set-up, whose mocks and spies serve the whole suite. */
  readonly #unfinished: StepExecutor[] = [];

  constructor(
    readonly node: SuiteNode,
    tests: readonly TestInfo[],
    environment: FileEnvironment,
  ) {
    this.#tests = tests;
    this.#environment = environment;
  }

  async enter(): Promise<void> {
    await this.#notify('onSuiteStart');
    if (!this.#unfinished[0]?.stopped) await this.#runHooks('beforeAll');
    const stopped = this.#unfinished.find((executor) => executor.stopped);
    if (stopped) this.blocked = stopped.skipped ?? { reason: SKIP_REASONS.setUpFailed };
  }

  async runTearDown(): Promise<void> {
    await this.#runHooks('afterAll');
    await this.#finish();
  }

  async leave(): Promise<void> {
    await this.runTearDown();
    await this.#notify('onSuiteEnd');
    await this.#finish();
  }

  get #timeout(): number {
    return suiteOption(this.node, 'timeout') ?? this.#environment.options.timeout;
  }

  async #finish(): Promise<void> {
    for (const executor of this.#unfinished.splice(0).reverse()) {
      await executor.finishBody(this.#timeout);
      await executor.finishTearDown(this.#timeout);
      executor.verifyAndRestore();
      executor.scope.ended = true;
    }
  }

  async #runHooks(kind: 'beforeAll' | 'afterAll'): Promise<void> {
    const hooks = this.node.hooks[kind];
    const [first] = hooks;
    if (!first) return;
    const isSetUp = kind === 'beforeAll';
    const dependants = isSetUp ? this.#tests : undefined;
    await this.#within(first.name ?? kind, isSetUp, first.site, async (executor) => {
      for (const { body, site, what = `The ${kind} hook`, timeout = this.#timeout } of hooks) {
        if (isSetUp && executor.stopped) break;
        await executor.run({ what, timeout, site, work: body, dependants });
      }
    });
  }

  async #notify(event: 'onSuiteStart' | 'onSuiteEnd'): Promise<void> {
    const { listeners, options } = this.#environment;
    const { lineage, children, site } = this.node;
    // The file is a suite only to the tests that stand outside any `describe`.
    if (listeners.length === 0 || (lineage.length === 1 && !children.some(({ kind }) => kind === 'test'))) return;
    const suite = { name: suiteName(this.node), file: options.file };
    await this.#within(event, event === 'onSuiteStart', site, (executor) =>
      notifyListeners(executor, event, () => [suite]),
    );
  }

  /** Runs `work` in a scope of its own, whose failures get an entry named after `hook`. */
  async #within(
    hook: string,
    isSetUp: boolean,
    site: Site | undefined,
    work: (executor: StepExecutor) => Promise<void>,
  ): Promise<void> {
    const { host, observer, options } = this.#environment;
    const suite = suiteName(this.node);
    const entry = hookEntry(options.file, suite, hook, this.#tests.at(isSetUp ? 0 : -1)?.index ?? 0);
    const sink: ScopeSink = {
      failure: (failure) => {
        observer.failure(entry, failure);
        notifyOfFailure(executor, failure);
      },
      notice: (level, text, location) => observer.notice(undefined, level, text, location),
      output: (stream, text) => observer.output(undefined, stream, text),
      property: (key, value) => observer.property({ suite }, key, value),
    };
    const scope = new Scope('suite', entry.fullName, sink, host);
    const executor: StepExecutor = new StepExecutor(scope, entry, site, this.#environment);
    const outer = runningScope();
    this.#unfinished.push(executor);
    setRunningScope(scope);
    await work(executor);
    if (stepRules().turnsEventLoop) await nextTurn();
    setRunningScope(outer);
  }
}

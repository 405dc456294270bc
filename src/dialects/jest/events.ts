// Tells an environment's `handleTestEvent` of a file's run, in the terms of jest-circus.
import type { AdoptedRunner } from '../../adopted-runner.ts';
import type { Scope } from '../../scope/scope.ts';
import type { StepExecutor } from '../../suite/step-executor.ts';
import type { Hook, Hooks, SuiteNode, TestNode } from '../../suite/tree.ts';
import { nodeOf } from '../common/attempt.ts';
import { currentScope, executorOf, skip, testMark } from '../common/kernel.ts';

type Body = (...args: unknown[]) => unknown;

interface DescribeBlock {
  readonly type: 'describeBlock';
  readonly name: string;
  readonly mode: string | undefined;
  readonly parent: DescribeBlock | undefined;
  readonly children: (DescribeBlock | TestEntry)[];
  readonly hooks: object[];
  readonly tests: TestEntry[];
}

/** An environment may change `mode`, `fn` and `errors`. */
interface TestEntry {
  readonly type: 'test';
  readonly name: string;
  readonly parent: DescribeBlock;
  mode: string | undefined;
  fn: Body;
  errors: unknown[];
  invocations: number;
  status: string | null;
}

function modeOf({ options }: SuiteNode | TestNode): string | undefined {
  return (['todo', 'skip', 'only'] as const).find((mode) => options[mode]);
}

function blockOf(suite: SuiteNode, parent?: DescribeBlock): DescribeBlock {
  const name = parent ? suite.name : 'ROOT_DESCRIBE_BLOCK';
  return { type: 'describeBlock', name, mode: modeOf(suite), parent, children: [], hooks: [], tests: [] };
}

function hookOf(body: () => unknown): Hook<Body> {
  return { body, site: {}, timeout: undefined, what: "The environment's handleTestEvent()" };
}

export class TestEvents {
  readonly #root: SuiteNode;
  readonly #onEvent: NonNullable<AdoptedRunner['onEvent']>;
  readonly #state: { rootDescribeBlock: DescribeBlock; currentlyRunningTest: TestEntry | null; [key: string]: unknown };
  readonly #entries = new Map<TestNode, TestEntry>();
  /** The errors that have failed their test already. */
  readonly #recorded = new WeakSet<object>();

  constructor(root: SuiteNode, onEvent: NonNullable<AdoptedRunner['onEvent']>) {
    const rootDescribeBlock = blockOf(root);
    this.#root = root;
    this.#onEvent = onEvent;
    this.#state = { rootDescribeBlock, currentDescribeBlock: rootDescribeBlock, currentlyRunningTest: null };
    this.#state.unhandledErrors = [];
  }

  #send(name: string, details: object = {}): unknown {
    return this.#onEvent({ name, ...details }, this.#state);
  }

  /** Tells of all that the file has declared, and has the run tell of itself. */
  follow(): void {
    const { hooks } = this.#root;
    this.#follow(this.#root, this.#state.rootDescribeBlock);
    hooks.beforeAll.unshift(hookOf(() => this.#send('run_start')));
    hooks.beforeEach.unshift(hookOf(() => this.#startTest()));
    hooks.afterEach.push(hookOf(() => this.#endTest()));
    hooks.afterAll.push(hookOf(async () => [await this.#send('run_finish'), await this.#send('teardown')]));
  }

  #follow(suite: SuiteNode, describeBlock: DescribeBlock): void {
    for (const [hookType, hooks] of Object.entries(suite.hooks) as [keyof Hooks, Hook<Body>[]][])
      for (const [index, given] of hooks.entries()) {
        if (given.site.stack === undefined) continue;
        const hook = { type: hookType, fn: given.body, parent: describeBlock, timeout: given.timeout };
        describeBlock.hooks.push(hook);
        this.#send('add_hook', { hookType, fn: hook.fn, timeout: hook.timeout });
        hooks[index] = { ...given, body: (...args) => this.#runHook(hook, describeBlock, args) };
      }
    for (const node of suite.children) {
      if (node.kind === 'test') this.#addTest(node, describeBlock);
      else {
        const [block, details] = [blockOf(node, describeBlock), { blockName: node.name, mode: modeOf(node) }];
        describeBlock.children.push(block);
        this.#send('start_describe_definition', details);
        this.#state.currentDescribeBlock = block;
        this.#follow(node, block);
        this.#send('finish_describe_definition', details);
        this.#state.currentDescribeBlock = describeBlock;
      }
    }
    suite.hooks.beforeAll.unshift(hookOf(() => this.#send('run_describe_start', { describeBlock })));
    suite.hooks.afterAll.push(hookOf(() => this.#leave(suite, describeBlock)));
  }

  #addTest(node: TestNode, parent: DescribeBlock): void {
    const { name, options, body } = node;
    const [mode, fn] = [modeOf(node), body as Body];
    const test: TestEntry = { type: 'test', name, parent, mode, fn, errors: [], invocations: 0, status: null };
    parent.children.push(test);
    parent.tests.push(test);
    this.#entries.set(node, test);
    this.#send('add_test', { testName: name, mode, fn, timeout: options.timeout });
    Object.assign(node, { body: (...args: unknown[]) => this.#step('test_fn', { test }, () => test.fn(...args)) });
  }

  get #running(): TestEntry | undefined {
    const scope = currentScope();
    return scope?.kind === 'test' ? this.#entries.get(nodeOf(scope)) : undefined;
  }

  async #startTest(): Promise<void> {
    const test = this.#running as TestEntry;
    if (test.invocations++ > 0) await this.#send('test_retry', { test });
    test.errors = [];
    this.#state.currentlyRunningTest = test;
    await this.#send('test_start', { test });
    if (test.mode !== 'skip' && test.mode !== 'todo') return void (await this.#send('test_started', { test }));
    test.status = test.mode;
    await this.#send(`test_${test.mode}`, { test });
    skip('by the environment');
  }

  #runHook(hook: { fn: Body }, describeBlock: DescribeBlock, args: unknown[]): unknown {
    const test = this.#running;
    if (executorOf(currentScope())?.skipped) return undefined;
    return this.#step('hook', test ? { hook, test } : { hook, describeBlock }, () => hook.fn(...args));
  }

  async #step(kind: 'hook' | 'test_fn', details: Record<string, unknown>, work: () => unknown): Promise<void> {
    await this.#send(`${kind}_start`, details);
    try {
      await work();
    } catch (error) {
      const entry = [error];
      this.#recorded.add(entry);
      this.#running?.errors.push(entry);
      await this.#send(`${kind}_failure`, { ...details, error });
      throw error;
    }
    await this.#send(`${kind}_success`, details);
  }

  async #endTest(): Promise<void> {
    const [test, scope] = [this.#running as TestEntry, currentScope() as Scope];
    const executor = executorOf(scope) as StepExecutor;
    if (!executor.skipped) {
      // A time-out or a snapshot's mismatch was thrown by no step.
      for (const { message } of test.errors.length === 0 ? scope.failures : [])
        this.#recorded.add(test.errors[test.errors.push([new Error(message)]) - 1] as object);
      test.status = 'done';
      await this.#send('test_done', { test });
      for (const entry of test.errors)
        if (!this.#recorded.has(entry as object)) executor.recordThrown([entry].flat()[0]);
    }
    this.#state.currentlyRunningTest = null;
  }

  /** The kernel runs no hook for a test that does not run, so those are told of when their suite ends. */
  async #leave(suite: SuiteNode, describeBlock: DescribeBlock): Promise<void> {
    for (const [node, test] of this.#entries) {
      if (test.invocations > 0 || test.status !== null || !node.suite.lineage.includes(suite)) continue;
      test.status = testMark(node, 'todo') ? 'todo' : 'skip';
      await this.#send('test_start', { test });
      await this.#send(`test_${test.status}`, { test });
    }
    await this.#send('run_describe_finish', { describeBlock });
  }
}

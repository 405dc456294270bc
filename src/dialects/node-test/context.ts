import assert from 'node:assert';
import { currentScope } from '../../scope/context.ts';
import { realClearTimeout, realSetTimeout } from '../../scope/real-time.ts';
import { type AnyFunction, captureSite } from '../../scope/site.ts';
import { declarationSite } from '../../suite/collector.ts';
import { callHook } from './declaring.ts';
import { type Body, type HookKind, type Item, NODE_MAJOR, type Options } from './item.ts';
import { createTracker, type Tracker } from './mocks.ts';
import { Plan } from './plan.ts';
import type { SnapshotOptions, Snapshots } from './snapshots.ts';

type Assertion = (...args: never[]) => unknown;

/** What the contexts of one file share. */
export interface FileServices {
  readonly path: string;
  readonly snapshots: Snapshots;
  /** Those that `assert.register` has added. */
  readonly assertions: Map<string, Assertion>;
  declareTest(parent: Item, args: readonly unknown[], entry: AnyFunction): Promise<void>;
}

const NO_ASSERTIONS = ['AssertionError', 'Assert', 'CallTracker', 'strict'];

export function addHook(
  item: Item,
  kind: HookKind,
  body: Body,
  options: Options | undefined,
  entry: AnyFunction,
): void {
  if (kind !== 'before' || !item.startsHooksAtOnce) {
    item.hooks[kind].push({ body, site: declarationSite(entry), timeout: options?.timeout });
    return;
  }
  item.setUp = Promise.all([item.setUp, callHook(body, item)]);
  // Whoever waits for it reports its failure.
  item.setUp.catch(() => {});
}

/** The argument of a suite's body and of its `before` and `after` hooks. */
export class SuiteContext {
  readonly #item: Item;
  readonly filePath: string;
  readonly attempt = 0;

  constructor(item: Item, { path }: FileServices) {
    this.#item = item;
    this.filePath = path;
  }

  get name(): string {
    return this.#item.name;
  }

  get fullName(): string {
    return this.#item.path.map(({ name }) => name).join(' > ') || this.name;
  }

  get signal(): AbortSignal {
    return this.#item.controller.signal;
  }

  get passed(): boolean {
    return this.#item.passed ?? false;
  }

  diagnostic(message: unknown): void {
    currentScope()?.sink.output('stdout', `${message}\n`);
  }

  log(message: unknown): void {
    this.diagnostic(message);
  }
}

/** A test's `t`. The hooks of the root get one too. */
export class TestContext extends SuiteContext {
  readonly #item: Item;
  readonly #file: FileServices;
  #assert: Record<string, Assertion> | undefined;
  #mock: Tracker | undefined;
  #plan: Plan | undefined;

  constructor(item: Item, file: FileServices) {
    super(item, file);
    this.#item = item;
    this.#file = file;
    if (item.options.plan) this.#plan = new Plan(item.options.plan, undefined, item.site);
  }

  static planOf(context: TestContext): Plan | undefined {
    return context.#plan;
  }

  static restoreMocks(context: TestContext): void {
    context.#mock?.reset();
  }

  get error(): unknown {
    return this.#item.error;
  }

  get mock(): Tracker {
    this.#mock ??= createTracker();
    return this.#mock;
  }

  /** As in Node, it counts towards the plan that there is when it is first read. */
  get assert(): Record<string, Assertion> {
    const plan = this.#plan;
    const counted =
      (assertion: Assertion): Assertion =>
      (...args) => {
        plan?.count();
        return assertion.apply(this, args);
      };
    this.#assert ??= Object.fromEntries(this.#assertions().map(([name, assertion]) => [name, counted(assertion)]));
    return this.#assert;
  }

  plan(count: number, options?: { wait?: boolean | number }): void {
    if (this.#plan) throw new Error('plan() was called more than once.');
    this.#plan = new Plan(count, NODE_MAJOR >= 22 ? options?.wait : undefined, captureSite(this.plan));
  }

  /** Marks the test, and lets its body go on. */
  skip(reason?: string): void {
    this.#item.skip = reason || true;
  }

  todo(reason?: string): void {
    this.#item.todo = reason || true;
  }

  /** It matters only with `--test-only`. */
  runOnly(): void {}

  test(...args: unknown[]): Promise<void> {
    this.#plan?.count();
    return this.#file.declareTest(this.#item, args, this.test);
  }

  before(body: Body, options?: Options): void {
    addHook(this.#item, 'before', body, options, this.before);
  }

  after(body: Body, options?: Options): void {
    addHook(this.#item, 'after', body, options, this.after);
  }

  beforeEach(body: Body, options?: Options): void {
    addHook(this.#item, 'beforeEach', body, options, this.beforeEach);
  }

  afterEach(body: Body, options?: Options): void {
    addHook(this.#item, 'afterEach', body, options, this.afterEach);
  }

  /** Calls `condition` until it does not throw. */
  waitFor(condition: () => unknown, { interval = 50, timeout = 1000 } = {}): Promise<unknown> {
    const timedOut = new Error(`waitFor() timed out after ${timeout} ms.`);
    return new Promise((resolve, reject) => {
      let isOver = false;
      const timer = realSetTimeout(() => {
        isOver = true;
        reject(timedOut);
      }, timeout);
      const poll = async (): Promise<void> => {
        try {
          resolve(isOver || (await condition()));
          realClearTimeout(timer);
        } catch (thrown) {
          timedOut.cause = thrown;
          realSetTimeout(poll, interval).unref();
        }
      };
      void poll();
    });
  }

  #assertions(): [string, Assertion][] {
    const { snapshots, path, assertions } = this.#file;
    const usual = Object.entries(assert).filter(([name]) => !NO_ASSERTIONS.includes(name));
    const ofSnapshots = {
      snapshot: (value: unknown, options?: SnapshotOptions) => snapshots.match(path, this.fullName, value, options),
      fileSnapshot: (value: unknown, file: string, options?: SnapshotOptions) =>
        snapshots.matchFile(file, value, options),
    };
    return [...usual, ...Object.entries(ofSnapshots), ...assertions];
  }
}

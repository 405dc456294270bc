// What Mocha shows its tests of themselves: `this`, `this.test`, `this.currentTest`, and the suites above them.
import parseDuration, { type StringValue } from 'ms';
import type { Site } from '../../scope/site.ts';

export type Body = (this: Context, done?: (error?: unknown) => void) => unknown;
export type HookKind = 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';

/** How the methods of a test or hook reach the call that runs it. */
export interface Call {
  restartTimeout(ms: number): void;
  skip(): never;
  /** Ends the call, as `done(error)` does. */
  end(error?: unknown): void;
}

const LONGEST_TIMEOUT = 2 ** 31 - 1;
const HOOK_TITLES = {
  beforeAll: 'before all',
  afterAll: 'after all',
  beforeEach: 'before each',
  afterEach: 'after each',
};

function milliseconds(time: number | string): number {
  return typeof time === 'string' ? parseDuration(time as StringValue) : time;
}

/** What suites, tests and hooks have in common. Each takes its limits from its suite when it is added. */
abstract class Item {
  parent: Suite | undefined;
  file: string | undefined;
  /** Where it was declared. */
  site: Site = {};
  pending = false;
  isOnly = false;
  _timeout = 2000;
  _slow = 75;
  _retries = -1;

  constructor(public title: string) {}

  timeout(time?: number | string): number | this {
    if (time === undefined) return this._timeout;
    const ms = milliseconds(time);
    this._timeout = ms > 0 && ms < LONGEST_TIMEOUT ? ms : 0;
    return this;
  }

  slow(time?: number | string): number | this {
    if (time === undefined) return this._slow;
    this._slow = milliseconds(time);
    return this;
  }

  retries(count?: number | string): number | this {
    if (count === undefined) return this._retries;
    this._retries = Number(count) || 0;
    return this;
  }

  isPending(): boolean {
    return this.pending || this.parent?.isPending() === true;
  }

  titlePath(): string[] {
    return this.parent ? [...this.parent.titlePath(), this.title] : [];
  }

  fullTitle(): string {
    return this.titlePath().join(' ');
  }
}

export class Runnable extends Item {
  ctx: Context | undefined;
  state: 'passed' | 'failed' | 'pending' | undefined;
  err: unknown;
  duration: number | undefined;
  timedOut = false;
  /** Set while it runs. */
  call: Call | undefined;
  readonly async: number | undefined;
  readonly sync: boolean;
  _currentRetry = 0;
  _allowedGlobals: string[] | undefined;

  constructor(
    title: string,
    public fn: Body | undefined,
  ) {
    super(title);
    this.async = fn?.length;
    this.sync = !this.async;
  }

  get body(): string {
    return String(this.fn ?? '');
  }

  override timeout(time?: number | string): number | this {
    const result = super.timeout(time);
    if (time !== undefined) this.resetTimeout();
    return result;
  }

  resetTimeout(): void {
    this.call?.restartTimeout(this._timeout);
  }

  clearTimeout(): void {
    this.call?.restartTimeout(0);
  }

  callback(error?: unknown): void {
    this.call?.end(error);
  }

  skip(): void {
    this.pending = true;
    this.call?.skip();
  }

  currentRetry(): number {
    return this._currentRetry;
  }

  globals(names?: string[]): string[] | undefined {
    this._allowedGlobals = names ?? this._allowedGlobals;
    return this._allowedGlobals;
  }

  isPassed(): boolean {
    return !this.isPending() && this.state === 'passed';
  }

  isFailed(): boolean {
    return !this.isPending() && this.state === 'failed';
  }
}

export class Test extends Runnable {
  readonly type = 'test';
  /** It was declared with a title alone, and not through `skip`. */
  isTodo = false;

  constructor(title: string, fn?: Body) {
    if (typeof title !== 'string') throw new TypeError(`The title of a test must be a string, not ${typeof title}.`);
    super(title, fn);
    this.pending = !fn;
  }
}

export class Hook extends Runnable {
  readonly type = 'hook';
  #error: unknown;

  /** With an error, fails the test that the hook runs for. Without one, hands that error over. */
  error(error?: unknown): unknown {
    const earlier = this.#error;
    this.#error = error;
    return earlier;
  }
}

/** A method that reads gives the number, and one that sets gives the context. */
function chained<Self>(self: Self, result: number | Runnable): number | Self {
  return typeof result === 'number' ? result : self;
}

/** `this` in tests and hooks. That of a suite inherits from that of the suite around it. */
export class Context {
  declare test: Runnable;
  declare currentTest: Test | undefined;
  declare _runnable: Runnable;

  runnable(runnable?: Runnable): Runnable | this {
    if (!runnable) return this._runnable;
    this.test = runnable;
    this._runnable = runnable;
    return this;
  }

  timeout(time?: number | string): number | this {
    return chained(this, this._runnable.timeout(time));
  }

  slow(time?: number | string): number | this {
    return chained(this, this._runnable.slow(time));
  }

  retries(count?: number): number | this {
    return chained(this, this._runnable.retries(count));
  }

  skip(): void {
    this._runnable.skip();
  }
}

export class Suite extends Item {
  readonly ctx: Context;
  readonly root: boolean;
  tests: Test[] = [];
  suites: Suite[] = [];
  /** Both of those, in the order of declaration. */
  readonly children: (Suite | Test)[] = [];
  readonly _beforeAll: Hook[] = [];
  readonly _afterAll: Hook[] = [];
  readonly _beforeEach: Hook[] = [];
  readonly _afterEach: Hook[] = [];
  _bail = false;
  hasLateTimeouts = false;

  /** Only the root has no context above it. */
  constructor(title: string, outer?: Context) {
    if (typeof title !== 'string') throw new TypeError(`The title of a suite must be a string, not ${typeof title}.`);
    super(title);
    this.root = !outer;
    this.ctx = outer ? Object.create(outer) : new Context();
  }

  static create(parent: Suite, title: string): Suite {
    const suite = new Suite(title, parent.ctx);
    parent.addSuite(suite);
    return suite;
  }

  override timeout(time?: number | string): number | this {
    if (time !== undefined && this.hasLateTimeouts) for (const child of this.children) child.timeout(time);
    return super.timeout(time);
  }

  bail(bail?: boolean): boolean | this {
    if (bail === undefined) return this._bail;
    this._bail = bail;
    return this;
  }

  addSuite(suite: Suite): this {
    this.suites.push(this.#adopt(suite));
    this.children.push(suite);
    suite._bail = this._bail;
    suite.hasLateTimeouts = this.hasLateTimeouts;
    return this;
  }

  addTest(test: Test): this {
    this.tests.push(this.#adopt(test));
    this.children.push(test);
    test.ctx = this.ctx;
    return this;
  }

  addHook(kind: HookKind, title: string | Body | undefined, fn?: Body): Hook {
    const [name, body] = typeof title === 'function' ? [title.name, title] : [title, fn];
    const hook = this.#adopt(new Hook(`"${HOOK_TITLES[kind]}" hook${name ? `: ${name}` : ''}`, body));
    hook.ctx = this.ctx;
    if (!this.isPending()) this[`_${kind}`].push(hook);
    return hook;
  }

  beforeAll(title: string | Body, fn?: Body): Hook {
    return this.addHook('beforeAll', title, fn);
  }

  afterAll(title: string | Body, fn?: Body): Hook {
    return this.addHook('afterAll', title, fn);
  }

  beforeEach(title: string | Body, fn?: Body): Hook {
    return this.addHook('beforeEach', title, fn);
  }

  afterEach(title: string | Body, fn?: Body): Hook {
    return this.addHook('afterEach', title, fn);
  }

  eachTest(visit: (test: Test) => void): this {
    for (const test of this.tests) visit(test);
    for (const suite of this.suites) suite.eachTest(visit);
    return this;
  }

  total(): number {
    return this.suites.reduce((sum, suite) => sum + suite.total(), this.tests.length);
  }

  #adopt<Child extends Item>(child: Child): Child {
    const { _timeout, _slow, _retries } = this;
    child.file ??= this.file;
    return Object.assign(child, { parent: this, _timeout, _slow, _retries });
  }
}

/** The suites from the root down to `suite`. */
export function lineageOf(suite: Suite | undefined): Suite[] {
  return suite ? [...lineageOf(suite.parent), suite] : [];
}

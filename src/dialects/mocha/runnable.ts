// What Mocha shows its tests of themselves: `this`, `this.test` and `this.currentTest`.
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

function milliseconds(time: number | string): number {
  return typeof time === 'string' ? parseDuration(time as StringValue) : time;
}

/** What suites, tests and hooks have in common. Each takes its limits from its suite when it is added. */
export abstract class Item {
  /** A suite. */
  parent: Item | undefined;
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

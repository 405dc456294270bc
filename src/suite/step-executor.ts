import { isThenable } from '../assert/thenable.ts';
import type { TestInfo } from '../events.ts';
import { type Context, perFile, runInContext } from '../scope/context.ts';
import { deliver, FatalFailure, recordFailure, SkipSignal } from '../scope/failure.ts';
import { createPrivateField } from '../scope/private-field.ts';
import { realClearTimeout, realNow, realSetTimeout } from '../scope/real-time.ts';
import type { Scope } from '../scope/scope.ts';
import type { Site } from '../scope/site.ts';
import { withTracesOf } from '../scope/thrown-traces.ts';
import type { FileEnvironment } from './observer.ts';
import { failureFromThrown } from './thrown.ts';

/** One call of user code: a body, a hook or a clean-up. */
export interface Step {
  /** Starts a sentence: "The test", "The beforeEach hook". */
  readonly what: string;
  readonly timeout: number;
  readonly site: Site | undefined;
  readonly work: () => unknown;
  readonly dependants?: readonly TestInfo[];
}

interface OpenStep {
  readonly step: Step;
  timeout: number;
  started: number;
  /** Its time-out is no failure. */
  isExcused?: boolean;
  /** Set while the step's promise is pending. */
  finish?: () => void;
  cancelWatch?: () => void;
}

const LONGEST_TIMER = 2 ** 31 - 1;
/** An uncaught error often means that the step's promise will never settle; it gets this long to do so. */
const WAIT_AFTER_UNCAUGHT = 250;

/** Most steps end sooner than this, and are spared the watch for a deadlock. */
const WAIT_BEFORE_STALL_WATCH = 2;
const DEADLOCK =
  'is in deadlock: it waits, but no answer is held, no timer is set and no I/O is in flight.\n' +
  'Look for a promise that nothing settles, or a lock that is never released.';

/** A step that may block is still taken for an endless loop, at this many times its time-out. */
const BLOCKING_FACTOR = 10;

/** A dialect may relax these for the running file. */
export const stepRules = perFile(() => ({
  /** A step times out only while it waits, and not by holding the event loop. */
  allowsBlocking: false,
  /** The event loop gets a turn after each test and each hook of a suite, and not only while one of them waits. */
  turnsEventLoop: true,
  /** How many turns of the microtask queue follow each hook of a test, and its body. */
  turns: undefined as { readonly afterHook: number; readonly afterBody: number } | undefined,
}));

const executors = createPrivateField<Scope, StepExecutor>();

export function executorOf(scope: Scope | undefined): StepExecutor | undefined {
  return executors.get(scope);
}

/** Runs the steps of one scope, and turns whatever goes wrong in them into that scope's failures. */
export class StepExecutor {
  readonly context: Context;
  skipped: { reason: string | undefined } | undefined;
  /** Set by a test that asks for its retries while it runs. */
  retries: number | undefined;
  /** A step was given up on, and may still be running. */
  abandoned = false;
  /** Asked when a step waits and the event loop has run dry. Without it, such a step runs into its time-out. */
  onStall: (() => 'moved' | 'waits' | 'deadlock') | undefined;
  /** Follows the name of a step that has cost the worker its life. */
  circumstance = '';
  #open: OpenStep | undefined;
  #abort: AbortController | undefined;

  constructor(
    readonly scope: Scope,
    readonly entry: TestInfo,
    readonly site: Site | undefined,
    readonly environment: FileEnvironment,
  ) {
    this.context = { scope };
    executors.set(scope, this);
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    return this.#abort.signal;
  }

  /** Whether what was to follow must not run. */
  get stopped(): boolean {
    return this.skipped !== undefined || this.scope.failures.some(({ fatal }) => fatal);
  }

  get timeout(): number | undefined {
    return this.#open?.timeout;
  }

  /** Whether the open step has run past its time-out. Its timer cannot say so until the event loop has a turn. */
  get isOverdue(): boolean {
    const open = this.#open;
    return open !== undefined && open.timeout > 0 && realNow() - open.started > open.timeout;
  }

  /** Gives a promise only if the step is asynchronous. Neither ever throws. */
  run(step: Step): Promise<void> | undefined {
    const timeout = this.scope.host.debugging ? 0 : step.timeout;
    this.#announce(step, step.what + this.circumstance, timeout);
    const open: OpenStep = { step, timeout, started: realNow() };
    this.#open = open;
    try {
      const result = runInContext(this.context, step.work);
      if (isThenable(result)) return this.#await(open, result);
    } catch (thrown) {
      this.recordThrown(thrown, step.site);
    }
    this.#close(open);
    return undefined;
  }

  /** Starts the open step's time-out afresh. */
  setTimeout(timeout: number): void {
    const open = this.#open;
    if (!open || this.scope.host.debugging) return;
    this.#announce(open.step, open.step.what, timeout);
    open.timeout = timeout;
    open.started = realNow();
    if (open.finish) this.#watch(open);
  }

  /** Lets the open step time out without failing. It is given up all the same. */
  excuseTimeout(): void {
    if (this.#open) this.#open.isExcused = true;
  }

  recordThrown(thrown: unknown, site: Site | undefined = this.site, preface = '', context = this.context): void {
    if (isUnwinding(thrown)) return;
    runInContext(withTracesOf(thrown, context), () => deliver(failureFromThrown(thrown, site, preface)));
  }

  /** Stops waiting for the open step soon, because an error has escaped from it. */
  giveUpSoon(): void {
    const open = this.#open;
    if (!open?.finish) return;
    realSetTimeout(() => this.#abandon(open), WAIT_AFTER_UNCAUGHT).unref();
  }

  /** Runs the scope's last two phases. */
  verifyAndRestore(): void {
    for (const phase of ['verify', 'restore'] as const)
      for (let callback = this.scope.take(phase); callback; callback = this.scope.take(phase)) {
        try {
          runInContext(this.context, callback);
        } catch (thrown) {
          this.recordThrown(thrown);
        }
      }
  }

  /** Waits for what the steps so far have left open: assertions that nobody awaited, and timed expectations. */
  finishBody(timeout: number): Promise<void> | undefined {
    return this.#runPhase('bodyEnd', timeout);
  }

  /** Waits for what must follow tear-down: fake timers that are due inside the window of an expectation. */
  finishTearDown(timeout: number): Promise<void> | undefined {
    return this.#runPhase('tearDownEnd', timeout);
  }

  #announce({ dependants }: Step, what: string, timeout: number): void {
    const limit = stepRules().allowsBlocking ? BLOCKING_FACTOR * timeout : timeout;
    this.environment.observer.step(this.entry, what, limit, dependants);
  }

  #runPhase(phase: 'bodyEnd' | 'tearDownEnd', timeout: number): Promise<void> | undefined {
    if (this.abandoned || !this.scope.awaits(phase)) return undefined;
    const work = async (): Promise<void> => {
      for (let wait = this.scope.take(phase); wait && !this.abandoned; wait = this.scope.take(phase)) {
        try {
          await wait();
        } catch (thrown) {
          this.recordThrown(thrown);
        }
      }
    };
    return this.run({ what: 'Waiting for open assertions and expectations', timeout, site: this.site, work });
  }

  #await(open: OpenStep, result: PromiseLike<unknown>): Promise<void> {
    return new Promise((resolve) => {
      open.finish = resolve;
      this.#watch(open);
      Promise.resolve(result).then(
        () => this.#close(open),
        (thrown) => {
          // What an abandoned step throws is mostly the echo of its aborted signal, and its test has failed anyway.
          if (this.#open === open) this.recordThrown(thrown, open.step.site);
          this.#close(open);
        },
      );
    });
  }

  #watch(open: OpenStep): void {
    open.cancelWatch?.();
    if (open.timeout === 0 || open.timeout > LONGEST_TIMER) {
      const problem = 'waits for a promise that can never settle: no timer, I/O or other work is left to settle it.';
      open.cancelWatch = this.scope.host.onStall(() => {
        const finding = this.onStall?.();
        if (finding === 'moved') this.#watch(open);
        else this.#abandon(open, `${open.step.what} ${finding === 'deadlock' ? DEADLOCK : problem}`);
      });
      return;
    }
    const timer = this.onStall
      ? realSetTimeout(() => this.#watchForStall(open), WAIT_BEFORE_STALL_WATCH)
      : this.#setTimeOut(open);
    open.cancelWatch = () => realClearTimeout(timer);
  }

  #setTimeOut(open: OpenStep): NodeJS.Timeout {
    const left = Math.max(0, open.started + open.timeout - realNow());
    return realSetTimeout(() => this.#abandon(open, timedOut(open)), left);
  }

  #watchForStall(open: OpenStep): void {
    const timer = this.#setTimeOut(open).unref();
    const cancelStall = this.scope.host.onStall(() => {
      const finding = this.onStall?.();
      if (finding === 'deadlock') this.#abandon(open, `${open.step.what} ${DEADLOCK}`);
      else if (finding === 'moved') this.#watch(open);
      else timer.ref();
    }, timer);
    open.cancelWatch = () => {
      realClearTimeout(timer);
      cancelStall();
    };
  }

  #abandon(open: OpenStep, problem?: string): void {
    if (this.#open !== open) return;
    this.abandoned = true;
    if (problem) this.#failStep(open, problem);
    this.#release(open);
  }

  #close(open: OpenStep): void {
    if (this.#open !== open) return;
    // A step that blocked the event loop gave its timer no turn.
    if (this.isOverdue && !stepRules().allowsBlocking) this.#failStep(open, timedOut(open));
    this.#release(open);
  }

  #failStep(open: OpenStep, problem: string): void {
    if (!open.isExcused)
      runInContext(this.context, () => recordFailure(problem, { fatal: true, site: open.step.site ?? {} }));
    this.#abort ??= new AbortController();
    runInContext(this.context, () => this.#abort?.abort(new DOMException(problem, 'TimeoutError')));
  }

  #release(open: OpenStep): void {
    this.#open = undefined;
    open.cancelWatch?.();
    open.finish?.();
  }
}

function isUnwinding(thrown: unknown): boolean {
  try {
    return thrown instanceof FatalFailure || thrown instanceof SkipSignal;
  } catch {
    return false;
  }
}

function timedOut({ step, timeout }: OpenStep): string {
  return `${step.what} timed out after ${timeout} ms.\nIf it needs longer, give it a timeout of its own or raise --timeout.`;
}

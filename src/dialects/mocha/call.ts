import { isThenable } from '../../assert/thenable.ts';
import type { Failure } from '../../events.ts';
import { printValue } from '../../print/print-value.ts';
import { currentScope } from '../../scope/context.ts';
import { FatalFailure, failureAt, recordFailure, SkipSignal } from '../../scope/failure.ts';
import { realNow } from '../../scope/real-time.ts';
import { framesOf, locate } from '../../scope/site.ts';
import { executorOf, type StepExecutor } from '../../suite/step-executor.ts';
import { failureFromThrown } from '../../suite/thrown.ts';
import type { LeakCheck } from './leaks.ts';
import { type Call, type Context, type Hook, type Runnable, Test } from './runnable.ts';

const BOTH_WAYS =
  'Resolution method is overspecified: the function takes done and also returns a promise. Do one or the other.';
const NOT_ASYNC = 'The test neither takes done nor returns a promise, and Mocha is configured with "async-only".';

/** What all the calls of one run share. */
export interface CallRules {
  readonly asyncOnly: boolean | undefined;
  readonly leaks: LeakCheck | undefined;
  /** The call that answers for an error that nobody catches. */
  latest?: RunnableCall;
}

/** One call of a test or a hook as Mocha makes it, with `this` and `done`. It runs inside a step of the kernel's. */
export class RunnableCall implements Call {
  /** Undefined while it runs. */
  outcome: 'passed' | 'failed' | 'skipped' | undefined;
  readonly #executor = executorOf(currentScope()) as StepExecutor;
  readonly #started = realNow();
  #wasRestarted = false;
  #result: unknown;
  #doneCalls = 0;
  #resolve: (() => void) | undefined;

  /** Its failures go to `report`, or else to the scope that it runs in. */
  constructor(
    private readonly runnable: Runnable,
    private readonly rules: CallRules,
    private readonly report?: (failure: Failure) => void,
  ) {}

  /** Gives a promise unless the call has ended already. */
  run(): Promise<void> | undefined {
    const { runnable } = this;
    runnable.call = this;
    this.rules.latest = this;
    runnable.ctx?.runnable(runnable);
    if (this.#executor.timeout !== runnable._timeout) this.#executor.setTimeout(runnable._timeout);
    try {
      this.#invoke();
    } catch (thrown) {
      if (!this.outcome) this.fail(thrown);
      else if (!(thrown instanceof SkipSignal))
        this.#executor.scope.sink.notice(
          'warning',
          `Mocha ignores what is thrown after done(): ${thrown}`,
          locate(runnable.site),
        );
    }
    if (this.outcome) return undefined;
    return new Promise((resolve) => {
      this.#resolve = resolve;
    });
  }

  restartTimeout(ms: number): void {
    this.#wasRestarted = true;
    this.#executor.setTimeout(ms);
  }

  skip(): never {
    this.#close('skipped');
    throw new SkipSignal();
  }

  end(error?: unknown): void {
    if (this.outcome) return;
    if (error instanceof Error) this.fail(error);
    else if (error) this.#refuse(`done() was given ${printValue(error)}, which it takes for an error.`);
    else this.#pass();
  }

  fail(thrown: unknown, preface = ''): void {
    if (thrown instanceof SkipSignal) this.#close('skipped');
    if (this.outcome) return;
    const { site } = this.runnable;
    this.runnable.err = thrown;
    if (this.report && !(thrown instanceof FatalFailure)) this.report(failureFromThrown(thrown, site, preface));
    else this.#executor.recordThrown(thrown, site, preface);
    this.#close('failed');
  }

  /** Call when its step is over. If the call has not ended, the kernel has given up on it and reported that. */
  settle(): NonNullable<RunnableCall['outcome']> {
    if (!this.outcome) this.runnable.timedOut = true;
    this.#close('failed');
    return this.outcome ?? 'failed';
  }

  #pass(): void {
    const problem = this.#problemAtEnd();
    if (problem) this.#refuse(problem);
    else this.#close('passed');
  }

  #problemAtEnd(): string | undefined {
    const { _timeout: limit, _allowedGlobals: allowed, type } = this.runnable as Test | Hook;
    // The kernel counts from the last call of `timeout()`, and Mocha from the start.
    const isLate = this.#wasRestarted && limit > 0 && realNow() - this.#started > limit;
    if (isLate && !this.#executor.scope.host.debugging) return `The ${type} timed out after ${limit} ms.`;
    return this.rules.leaks?.problem(allowed);
  }

  #invoke(): void {
    const { fn, ctx, async: takesDone, title } = this.runnable;
    if (typeof fn !== 'function') throw new TypeError(`"${title}" was given no function to run.`);
    this.#result = takesDone ? fn.call(ctx as Context, (error) => this.#done(error)) : fn.call(ctx as Context);
    if (takesDone) return;
    if (isThenable(this.#result))
      this.#result.then(
        () => this.end(),
        (thrown) => this.fail(thrown),
      );
    else if (this.rules.asyncOnly && this.runnable instanceof Test) this.#refuse(NOT_ASYNC);
    else this.end();
  }

  #done(error: unknown): void {
    if (++this.#doneCalls === 2 && this.outcome === 'passed') {
      recordFailure('done() was called more than once.', { context: this.#executor.context });
      if (error) this.#executor.recordThrown(error);
    } else if (!error && isThenable(this.#result)) this.#refuse(BOTH_WAYS);
    else this.end(error);
  }

  #refuse(problem: string): void {
    if (this.outcome) return;
    const { site } = this.runnable;
    this.runnable.err = new Error(problem);
    if (this.report) this.report(failureAt(problem, true, framesOf(site)));
    else recordFailure(problem, { fatal: true, site, context: this.#executor.context });
    this.#close('failed');
  }

  #close(outcome: RunnableCall['outcome']): void {
    if (this.outcome) return;
    this.outcome = outcome;
    // A test that has failed anyway must not pass its leaks on to the next.
    if (outcome !== 'passed') this.rules.leaks?.problem();
    this.runnable.call = undefined;
    this.runnable.duration = Math.round(realNow() - this.#started);
    this.#resolve?.();
  }
}

import { AsyncResource } from 'node:async_hooks';
import { types } from 'node:util';
import { isPlainPromise } from '../assert/thenable.ts';
import type { Schedule } from '../order-token.ts';
import type { AnswerGate, MockCall } from '../scope/answer-gate.ts';
import { runInContext } from '../scope/context.ts';
import { afterTicks, realSetImmediate } from '../scope/real-time.ts';
import type { StepExecutor } from '../suite/step-executor.ts';
import type { ExploreOptions } from '../suite/tree.ts';
import { settle } from '../time/fake-driver.ts';
import { installedClock } from '../time/timeline.ts';
import { Answer } from './answer.ts';
import { currentAnswer, performFor, waitsFor, watchPromises } from './causes.ts';
import { Chooser } from './chooser.ts';
import { HeldAnswers } from './held-answers.ts';
import { MOST_OPTIONS } from './search.ts';
import type { TimeLine } from './time-line.ts';
import { fireNextTimer, isTimerNext, isTimerStranded } from './timers.ts';

/** Ticks that set further ticks, as streams do, get this many rounds before an answer comes. */
const TICK_ROUNDS = 3;
const MOST_IMMEDIATE_ROUNDS = 10;
/** After this many releases in a row the event loop gets a turn, and the body's end waits no longer. */
const RELEASES_IN_A_ROW = 1000;

const RealPromise = Promise;
const { then } = Promise.prototype;

/** Holds the answers of one run of a test, and releases one whenever the test has nothing else to do. */
export class Scheduler implements AnswerGate {
  readonly chooser: Chooser;
  /** An answer has waited for the test's `setImmediate` callbacks. */
  hasWaited = false;
  readonly #held = new HeldAnswers();
  readonly #executor: StepExecutor;
  readonly #options: ExploreOptions;
  readonly #isEager: boolean;
  readonly #timeLine: TimeLine | undefined;
  #calls = 0;
  #turn = 0;
  #immediateRounds = 0;
  #isDue = false;
  #isClosed = false;
  #drain: 'none' | 'registered' | (() => void) = 'none';
  #stopWatching: (() => void) | undefined;

  constructor(executor: StepExecutor, { order, isEager }: Schedule, options: ExploreOptions, timeLine?: TimeLine) {
    this.chooser = new Chooser(order);
    this.#executor = executor;
    this.#options = options;
    this.#isEager = isEager;
    this.#timeLine = timeLine;
  }

  get hasHeld(): boolean {
    return this.#calls > 0;
  }

  /** Whether the test is past a call whose answer has not yet had a chance to come. */
  get isAheadOfAnswer(): boolean {
    return [...this.#held].some(({ turn }) => turn === this.#turn);
  }

  pass(call: MockCall, perform: () => unknown): unknown {
    if (this.#isClosed) return perform();
    this.#stopWatching ??= watchPromises();
    const answer = new Answer();
    if (this.#options.effects && types.isAsyncFunction(call.action) && !types.isGeneratorFunction(call.action))
      return this.#holdAction(answer, call, AsyncResource.bind(perform));
    let result: unknown;
    try {
      result = performFor(answer, perform);
    } finally {
      answer.isOver = !isPlainPromise(result);
    }
    return answer.isOver ? result : this.#holdOutcome(answer, call, result as Promise<unknown>);
  }

  /** Moves the clock for a test that waits for nothing else, if its options allow that. */
  moveClock(): boolean {
    if (!this.#options.timers || this.#isClosed || !isTimerStranded()) return false;
    this.#fireTimer(undefined);
    return true;
  }

  /** From now on answers come as they would without it. Work that has timed out gets none: it may be an endless loop. */
  close(): void {
    this.#isClosed = true;
    this.#stopWatching?.();
    if (this.#held.size > 0 && !this.#executor.abandoned) for (const answer of this.#held) answer.deliver?.();
  }

  #hold(answer: Answer, call: MockCall, start: (resolve: Settle, reject: Settle) => void): Promise<unknown> {
    const outer = currentAnswer();
    if (outer) outer.isComposite = true;
    answer.number = ++this.#calls;
    answer.turn = this.#turn;
    this.#held.add(answer);
    this.chooser.noteCall(call);
    this.#timeLine?.called(answer, call);
    this.#drainAtBodyEnd();
    this.#releaseSoon();
    const promise = new RealPromise(start);
    if (call.handlesRejection) then.call(promise, undefined, () => {});
    return promise;
  }

  #holdAction(answer: Answer, call: MockCall, perform: () => unknown): Promise<unknown> {
    return this.#hold(answer, call, (resolve) => this.#held.markReady(answer, () => resolve(perform())));
  }

  #holdOutcome(answer: Answer, call: MockCall, outcome: Promise<unknown>): Promise<unknown> {
    waitsFor(answer, outcome);
    const onSettled = (settle: Settle) => (value: unknown) => {
      answer.isOver = true;
      if (this.#isClosed && this.#executor.abandoned) return;
      answer.isScripted ||= answer.turn !== this.#turn;
      if (this.#isClosed || answer.isComposite) {
        this.#held.remove(answer);
        this.#timeLine?.answered(answer, undefined);
        settle(value);
      } else this.#held.markReady(answer, () => settle(value));
      this.#releaseSoon();
    };
    return this.#hold(answer, call, (resolve, reject) => then.call(outcome, onSettled(resolve), onSettled(reject)));
  }

  /** Answers that nobody awaits come before tear-down, as they do when nothing holds them. */
  #drainAtBodyEnd(): void {
    if (this.#drain !== 'none') return;
    this.#drain = 'registered';
    this.#executor.scope.on('bodyEnd', () => {
      if (!this.#isDue) return void this.#endDrain();
      return new RealPromise<void>((resolve) => {
        this.#drain = resolve;
      });
    });
  }

  #endDrain(): void {
    if (typeof this.#drain === 'function') this.#drain();
    this.#drain = 'none';
  }

  #releaseSoon(): void {
    if (this.#isDue || this.#isClosed) return;
    this.#isDue = true;
    const yields = (this.#turn + 1) % RELEASES_IN_A_ROW === 0 || this.#executor.isOverdue;
    if (!yields) afterTicks(TICK_ROUNDS, this.#release);
    else {
      if (typeof this.#drain === 'function') this.#endDrain();
      realSetImmediate(this.#release);
    }
  }

  /** A fake clock is moved from immediates, and answers come before it moves. */
  #waitsForImmediates(): boolean {
    if (this.#isEager || installedClock() || this.#immediateRounds >= MOST_IMMEDIATE_ROUNDS) return false;
    return process.getActiveResourcesInfo().includes('Immediate');
  }

  readonly #release = (): void => {
    if (this.#isClosed) return;
    if (this.#held.size > 0 && this.#waitsForImmediates()) {
      this.hasWaited = true;
      this.#immediateRounds++;
      realSetImmediate(this.#release);
      return;
    }
    this.#isDue = false;
    this.#immediateRounds = 0;
    this.#turn++;
    const options = this.#held.options(MOST_OPTIONS - 1);
    const isDraining = typeof this.#drain === 'function';
    const offersTimer = this.#options.timers && !isDraining;
    if (options.length === 0) {
      if (isDraining) this.#endDrain();
      else if (offersTimer && isTimerStranded()) void this.#moveClockIfIdle();
      return;
    }
    const chosen = options[this.chooser.choose(options.length + (offersTimer && isTimerNext() ? 1 : 0))];
    const overtaken = chosen === options[0] ? undefined : options[0];
    if (chosen) this.#deliver(chosen, overtaken);
    else this.#fireTimer(overtaken);
  };

  #deliver(answer: Answer, overtaken: Answer | undefined): void {
    const { deliver } = answer;
    this.#held.remove(answer);
    this.#timeLine?.answered(answer, overtaken);
    deliver?.();
    this.#releaseSoon();
  }

  /** A time-out that has won may lead to a pause, which the test as written never needed the clock for. */
  async #moveClockIfIdle(): Promise<void> {
    const turn = this.#turn;
    const isBusy = (await settle()) > 0;
    if (!isBusy && !this.#isDue && turn === this.#turn && this.#executor.timeout !== undefined) this.moveClock();
  }

  #fireTimer(overtaken: Answer | undefined): void {
    try {
      runInContext(this.#executor.context, () => fireNextTimer((ms) => this.#timeLine?.timerFired(ms, overtaken)));
    } catch (thrown) {
      this.#executor.recordThrown(thrown);
    }
    this.#releaseSoon();
  }
}

type Settle = (value: unknown) => void;

import { type Failure, inProject, type NoticeEvent, type SourceLocation, type TestInfo } from '../../../src/events.ts';
import type { Postponed } from '../../../src/postponed.ts';
import { realNow } from '../../../src/scope/real-time.ts';
import type { FileObserver, TestOutcome } from '../../../src/suite/observer.ts';
import {
  type EntryRef,
  everyAttemptCounts,
  FAIL_FAST_REASON,
  type Job,
  type Place,
  type WorkerSetup,
} from '../../protocol.ts';
import type { Channel } from '../channel.ts';

/** How many characters of output are kept for each test, and for each file outside its tests. */
const MAX_OUTPUT = 1_000_000;
const { round } = Math;

/** Turns what happens in one job into messages. */
export class JobObserver implements FileObserver {
  /** Stands in for the kernel's time-out while the file loads. */
  loadTimeout: number | undefined;
  stop: string | undefined;
  /** From then on, the main thread has forgotten the job. */
  ended = false;
  hasPostponed = false;
  readonly #channel: Channel;
  readonly #job: Job;
  readonly #setup: WorkerSetup;
  readonly #refs = new Map<TestInfo, number>();
  readonly #betweenSteps: () => void;
  readonly #printed = new Map<TestInfo | undefined, number>();

  constructor(channel: Channel, job: Job, setup: WorkerSetup, betweenSteps: () => void) {
    this.#betweenSteps = betweenSteps;
    this.#channel = channel;
    this.#job = job;
    this.#setup = setup;
  }

  /** Names the tests that the job has selected, in the order in which they run. */
  collected(tests: TestInfo[], places: Record<string, Place> | undefined): void {
    for (const test of tests) this.#refs.set(test, this.#refs.size);
    this.#channel.send({ type: 'collected', tests, places });
  }

  discovered(test: TestInfo): void {
    this.#refs.set(test, this.#refs.size);
    if (!this.ended) this.#channel.send({ type: 'discovered', test });
  }

  step(entry: TestInfo, what: string, timeout: number, dependants?: readonly TestInfo[]): void {
    if (this.ended) return;
    this.#betweenSteps();
    const indexes = dependants?.map((test) => this.#numberOf(test));
    this.#channel.send({
      type: 'step',
      entry: this.#refTo(entry),
      what,
      timeout: this.loadTimeout ?? timeout,
      dependants: indexes,
    });
  }

  testStart(test: TestInfo, attempt: number): void {
    this.#channel.send({
      type: 'testStart',
      test: this.#numberOf(test),
      attempt,
      at: rounded(realNow() - this.#setup.origin),
    });
  }

  testEnd(test: TestInfo, { status, duration, skipReason, willRetry, exploration }: TestOutcome): void {
    this.#channel.send({
      type: 'testEnd',
      test: this.#numberOf(test),
      status,
      duration: rounded(duration),
      skipReason,
      willRetry,
      exploration,
    });
    if (status === 'failed' && (!willRetry || everyAttemptCounts(this.#setup.settings))) this.#failed();
  }

  postpone(test: TestInfo, postponed: Postponed): void {
    this.hasPostponed = true;
    this.#channel.send({ type: 'testPostponed', test: this.#numberOf(test), postponed });
  }

  doubt({ id }: TestInfo): void {
    this.hasPostponed = true;
    this.#channel.send({ type: 'hookDoubted', id });
  }

  failure(entry: TestInfo, failure: Failure): void {
    if (this.ended)
      this.#channel.send({
        type: 'strayFailure',
        entry: inProject(entry, this.#job.project),
        iteration: this.#job.iteration,
        failure,
      });
    else this.#channel.send({ type: 'failure', entry: this.#refTo(entry), failure });
    if (entry.kind !== 'test') this.#failed();
  }

  notice(test: TestInfo | undefined, level: NoticeEvent['level'], text: string, location?: SourceLocation): void {
    if (!this.ended) this.#channel.send({ type: 'notice', test: test && this.#numberOf(test), level, text, location });
  }

  output(test: TestInfo | undefined, stream: 'stdout' | 'stderr', text: string): void {
    const room = MAX_OUTPUT - (this.#printed.get(test) ?? 0);
    if (this.ended || room < 0) return;
    this.#printed.set(test, MAX_OUTPUT - room + text.length);
    const cut = `\n[Output is cut here, at the limit of ${MAX_OUTPUT} characters.]\n`;
    this.#channel.send({
      type: 'output',
      test: test && this.#numberOf(test),
      stream,
      text: text.length > room ? text.slice(0, room) + cut : text,
    });
  }

  property({ test, suite }: { test?: TestInfo; suite?: string }, key: string, value: string): void {
    if (!this.ended) this.#channel.send({ type: 'property', test: test && this.#numberOf(test), suite, key, value });
  }

  stopReason(): string | undefined {
    return this.stop;
  }

  #numberOf(test: TestInfo): number {
    return this.#refs.get(test) ?? -1;
  }

  #refTo(entry: TestInfo): EntryRef {
    return this.#refs.get(entry) ?? entry;
  }

  #failed(): void {
    if (!this.#setup.settings.failFast) return;
    this.stop ??= FAIL_FAST_REASON;
    this.#channel.flush();
  }
}

function rounded(ms: number): number {
  return round(ms * 1000) / 1000;
}

import type { Exploration, Failure, RunEvent, TestEndEvent, TestInfo } from '../../src/events.ts';

type Outcome = Pick<TestEndEvent, 'status' | 'duration' | 'skipReason' | 'willRetry'> & { exploration?: Exploration };

interface OpenEntry {
  readonly test: TestInfo;
  readonly attempt: number;
  readonly at: number;
  readonly failures: Failure[];
}

export interface EventSink {
  emit(event: RunEvent): void;
  /** Milliseconds since the run started. */
  now(): number;
}

/** Keeps the events of one iteration well formed: each entry starts once, ends once, and fails if anything in it did. */
export class ResultRecorder {
  readonly open = new Map<string, OpenEntry>();
  readonly ended = new Set<string>();
  readonly #sink: EventSink;
  readonly #iteration: number;

  constructor(sink: EventSink, iteration: number) {
    this.#sink = sink;
    this.#iteration = iteration;
  }

  start(test: TestInfo, attempt = 0, at = this.#sink.now()): void {
    this.open.set(test.id, { test, attempt, at, failures: [] });
    this.#sink.emit({ type: 'testStart', test, iteration: this.#iteration, attempt, at });
  }

  end(test: TestInfo, { status, duration, skipReason, willRetry, exploration }: Outcome): void {
    if (!this.open.has(test.id)) this.start(test);
    const { attempt, at, failures } = this.open.get(test.id) as OpenEntry;
    this.open.delete(test.id);
    if (!willRetry) this.ended.add(test.id);
    const event: TestEndEvent = {
      type: 'testEnd',
      test,
      iteration: this.#iteration,
      attempt,
      at,
      status: failures.length > 0 ? 'failed' : status,
      duration,
      failures,
    };
    if (exploration) Object.assign(event, exploration);
    if (skipReason !== undefined) event.skipReason = skipReason;
    if (willRetry) event.willRetry = true;
    this.#sink.emit(event);
  }

  /** Fails an entry in any state. One that has not started, such as a hook's, starts and ends with it. */
  fail(test: TestInfo, failure: Failure): void {
    if (this.ended.has(test.id)) {
      this.#sink.emit({ type: 'lateFailure', test, iteration: this.#iteration, failure });
      return;
    }
    const wasOpen = this.open.has(test.id);
    if (!wasOpen) this.start(test);
    this.open.get(test.id)?.failures.push(failure);
    if (!wasOpen) this.end(test, { status: 'failed', duration: 0 });
  }

  skip(test: TestInfo, skipReason: string): void {
    const started = this.open.get(test.id)?.at;
    const duration = started === undefined ? 0 : Math.max(0, this.#sink.now() - started);
    if (!this.ended.has(test.id)) this.end(test, { status: 'skipped', duration, skipReason });
  }
}

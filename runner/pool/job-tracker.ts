import { type Failure, fileEntry, SKIP_REASONS, type TestInfo } from '../../src/events.ts';
import type { EntryRef, FromWorker, Job, Place } from '../protocol.ts';
import { type EventSink, ResultRecorder } from './result-recorder.ts';

type Step = Extract<FromWorker, { type: 'step' }>;

/** How long past a step's time-out the worker has to report it, before it is taken to be stuck. */
const GRACE = 1000;
/** How long compiling one file or loading one package may take. */
const MAX_PAUSE = 120_000;

/** Follows one job from the main thread, across as many workers as it takes, and gives every test a verdict. */
export class JobTracker {
  /** The tests that the job selected, in the order they run. */
  tests: TestInfo[] | undefined;
  readonly #job: Job;
  readonly #sink: EventSink;
  readonly #recorder: ResultRecorder;
  #byIndex = new Map<number, TestInfo>();
  #step: Step | undefined;
  #deadline = Infinity;
  /** Tests that a worker died in. They end when its successor has said where they are. */
  #crashed: { test: TestInfo; failure: Failure; duration: number }[] = [];
  /** The successor loads the file again, and what that prints has been reported already. */
  #reloading = false;
  #endedAtLastDeath = -1;

  constructor(job: Job, sink: EventSink) {
    this.#job = job;
    this.#sink = sink;
    this.#recorder = new ResultRecorder(sink, job.iteration);
  }

  onMessage(message: FromWorker): void {
    const { file, iteration } = this.#job;
    switch (message.type) {
      case 'collected':
        this.tests ??= message.tests;
        this.#byIndex = new Map(message.tests.map((test) => [test.index, test]));
        this.#reloading = false;
        this.#endCrashed(message.places);
        break;
      case 'step':
        this.#step = message;
        this.#extendDeadline(message.timeout);
        break;
      case 'timeoutPaused':
        this.#extendDeadline(this.#step?.timeout && (message.paused ? MAX_PAUSE : this.#step.timeout));
        break;
      case 'testStart':
        this.#recorder.start(this.#entry(message.test), message.attempt, message.at);
        break;
      case 'testEnd':
        this.#recorder.end(this.#entry(message.test), message);
        break;
      case 'failure':
        if (!this.#reloading) this.#recorder.fail(this.#entry(message.entry), message.failure);
        break;
      case 'lostSignal':
        this.#recorder.fail(this.#entry(this.#step?.entry ?? -1), { message: message.problem, fatal: true });
        break;
      case 'rawOutput':
        this.onMessage({ ...message, type: 'output', test: [...this.#recorder.open.values()].at(-1)?.test.index });
        break;
      case 'output':
      case 'notice':
      case 'property': {
        const test = message.test === undefined ? undefined : this.#entry(message.test);
        if (!this.#reloading) this.#sink.emit({ ...message, file, test, iteration });
        break;
      }
    }
  }

  /** What to report if the worker has overrun its step. */
  overdue(): string | undefined {
    if (!this.#step || this.#sink.now() <= this.#deadline) return undefined;
    const { what, timeout } = this.#step;
    const cause =
      this.tests && !this.#reloading
        ? 'It never gave the event loop a turn: look for an endless loop, or a blocking call such as execSync.'
        : 'Look for an endless loop, or an await that never ends, at the top level or in a describe().';
    return `${what} timed out after ${timeout} ms, and its worker was stopped.\n${cause}`;
  }

  describeDeath(how: string): string {
    const what = this.#step?.what ?? 'Starting the worker';
    return `${what} did not finish: the worker ${how}.`;
  }

  /** Blames whatever was running. Gives the job that takes over, if there is more to do and hope of doing it. */
  workerLost(message: string): Job | undefined {
    const recorder = this.#recorder;
    const failure: Failure = { message, fatal: true };
    this.#endCrashed();
    for (const { test, at } of recorder.open.values())
      this.#crashed.push({ test, failure, duration: Math.max(0, this.#sink.now() - at) });
    if (this.#crashed.length === 0) {
      recorder.fail(this.#step ? this.#entry(this.#step.entry) : fileEntry(this.#job.file), failure);
      for (const index of this.#step?.dependants ?? []) recorder.skip(this.#entry(index), SKIP_REASONS.setUpFailed);
    }

    const locate = this.#crashed.map(({ test }) => test.id);
    const done = [...recorder.ended, ...locate];
    const isStuck = this.#reloading || done.length === this.#endedAtLastDeath;
    this.#endedAtLastDeath = done.length;
    this.#step = undefined;
    this.#deadline = Infinity;
    if (isStuck || this.#job.listOnly || !this.tests?.some(({ id }) => !recorder.ended.has(id))) return undefined;
    this.#reloading = true;
    return { ...this.#job, resume: { done, locate } };
  }

  /** A test that was selected and never reported has not passed. */
  finish(): void {
    this.#endCrashed();
    if (this.#job.listOnly) return;
    const message = 'The test did not run: its worker was lost, and the file could not be taken up again.';
    for (const test of this.tests ?? []) {
      if (this.#recorder.ended.has(test.id)) continue;
      this.#recorder.fail(test, { message, fatal: true });
      this.#recorder.skip(test, message);
    }
  }

  interrupt(): void {
    this.#endCrashed();
    if (!this.#job.listOnly) for (const test of this.tests ?? []) this.#recorder.skip(test, 'the run was interrupted');
  }

  #entry(ref: EntryRef): TestInfo {
    return typeof ref === 'number' ? (this.#byIndex.get(ref) ?? fileEntry(this.#job.file)) : ref;
  }

  #extendDeadline(timeout: number | undefined): void {
    const deadline = timeout ? this.#sink.now() + timeout + GRACE : Infinity;
    // With concurrent tests, an earlier step may have longer to go.
    this.#deadline = this.#recorder.open.size > 1 ? Math.max(deadline, this.#deadline) : deadline;
  }

  #endCrashed(places: Record<string, Place> = {}): void {
    for (const { test, failure, duration } of this.#crashed.splice(0)) {
      this.#recorder.fail(test, { ...places[test.id], ...failure });
      this.#recorder.end(test, { status: 'failed', duration });
    }
  }
}

import { type Failure, fileEntry, SKIP_REASONS, type TestInfo } from '../../src/events.ts';
import { filesOf, without } from '../plan/groups.ts';
import type { JobFile } from '../plan/job.ts';
import type { EntryRef, FromWorker, Job, Place } from '../protocol.ts';
import { FileSpans } from './file-spans.ts';
import { PostponedTests } from './postponed-tests.ts';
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
  /** Files that the worker has left out of the job, as the jobs that they need. */
  readonly leftOut: Job[] = [];
  readonly #job: Job;
  readonly #sink: FileSpans;
  /** The file that loads or runs now. */
  #file: string;
  readonly #recorder: ResultRecorder;
  readonly #postponed: PostponedTests;
  /** As the present worker numbers them. */
  #numbered: TestInfo[] = [];
  #step: Step | undefined;
  #deadline = Infinity;
  /** Tests that a worker died in. They end when its successor has said where they are. */
  #crashed: { test: TestInfo; failure: Failure; duration: number }[] = [];
  /** The successor loads the file again, and what that prints has been reported already. */
  #reloading = false;
  #endedAtLastDeath = -1;

  constructor(job: Job, sink: EventSink, worker: number) {
    this.#job = job;
    this.#file = job.file;
    this.#sink = new FileSpans(sink, { iteration: job.iteration, worker });
    this.#recorder = new ResultRecorder(this.#sink, job.iteration);
    this.#postponed = new PostponedTests(job, this.#recorder, this.#sink);
    // A file of a group starts when its tests do: until then it may be left out.
    if (!job.group) this.#sink.start(job.file);
  }

  /** Those of the job that were not left out. */
  get files(): readonly JobFile[] {
    return filesOf(this.#job).filter(({ file }) => !this.leftOut.some((job) => job.file === file));
  }

  onMessage(message: FromWorker): void {
    switch (message.type) {
      case 'collected':
        this.tests ??= message.tests;
        this.#numbered = message.tests.map((test) => this.#postponed.asFirstNamed(test));
        this.#reloading = false;
        this.#endCrashed(message.places);
        break;
      case 'discovered':
        this.#numbered.push(message.test);
        if (!this.#recorder.ended.has(message.test.id)) this.tests?.push(message.test);
        break;
      case 'leftOut':
        this.#leaveOut(message.file, message.usesKernel);
        break;
      case 'step':
        this.#step = message;
        this.#turnTo(this.#entry(message.entry));
        this.#extendDeadline(message.timeout);
        break;
      case 'timeoutPaused':
        if (message.hasOwnLimit) this.#extendDeadline(0);
        else this.#extendDeadline(this.#step?.timeout && (message.paused ? MAX_PAUSE : this.#step.timeout));
        break;
      case 'testStart':
        this.#turnTo(this.#entry(message.test));
        this.#recorder.start(this.#entry(message.test), message.attempt, message.at);
        break;
      case 'testEnd':
        this.#recorder.end(this.#entry(message.test), message);
        break;
      case 'hookDoubted':
        this.#postponed.doubtedHooks.add(message.id);
        break;
      case 'testPostponed':
        this.#postponed.add(this.#entry(message.test), message.postponed);
        break;
      case 'failure':
        if (!this.#reloading) this.#recorder.fail(this.#entry(message.entry), message.failure);
        break;
      case 'lostSignal':
        this.#recorder.fail(this.#entry(this.#step?.entry ?? -1), { message: message.problem, fatal: true });
        break;
      case 'rawOutput':
        this.onMessage({ ...message, type: 'output', test: this.#runningTest() });
        break;
      case 'output':
      case 'notice':
      case 'property': {
        const test = message.test === undefined ? undefined : this.#entry(message.test);
        const file = test?.file ?? this.#file;
        if (!this.#reloading) this.#sink.emit({ ...message, file, test, iteration: this.#job.iteration });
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
  workerLost(job: Job, message: string): Job | undefined {
    const recorder = this.#recorder;
    const failure: Failure = { message, fatal: true };
    const blamed = this.#step && this.#entry(this.#step.entry);
    this.#endCrashed();
    for (const { test, at } of this.#running())
      this.#crashed.push({ test, failure, duration: Math.max(0, this.#sink.now() - at) });
    if (this.#crashed.length === 0) {
      recorder.fail(blamed ?? fileEntry(this.#job.file), failure);
      for (const index of this.#step?.dependants ?? []) recorder.skip(this.#entry(index), SKIP_REASONS.setUpFailed);
    }

    if (this.#job.group && !this.tests && blamed?.kind === 'file') {
      // The other files of the group still get their turn.
      this.#step = undefined;
      return without(job, ({ file }) => recorder.ended.has(file));
    }

    const locate = this.#crashed.map(({ test }) => test.id);
    const done = [...recorder.ended, ...locate, ...this.#postponed.ids];
    const isStuck = this.#reloading || done.length === this.#endedAtLastDeath;
    this.#endedAtLastDeath = done.length;
    this.#step = undefined;
    this.#deadline = Infinity;
    if (isStuck || this.#job.listOnly || !this.tests?.some(({ id }) => !recorder.ended.has(id))) return undefined;
    this.#reloading = true;
    return { ...job, revisit: undefined, resume: { done, locate } };
  }

  /** The job again, if its one file has turned out to be the kernel's and not the engine's. */
  takeSecondTry(): Job | undefined {
    return this.#job.group ? undefined : this.leftOut.pop();
  }

  /** The next load of the file that a postponed test needs or, after those, that the tests behind it do. */
  takeFreshLoad(stopReason: string | undefined): Job | undefined {
    this.#endCrashed();
    const job = this.#postponed.takeJob(this.tests ?? [], stopReason);
    if (!job) return undefined;
    this.#reloading = job.resume !== undefined;
    this.#step = undefined;
    return job;
  }

  /** A test that was selected and never reported has not passed. */
  finish(): void {
    this.#endCrashed();
    const message = 'The test did not run: its worker was lost, and the file could not be taken up again.';
    for (const test of (!this.#job.listOnly && this.tests) || []) {
      if (this.#recorder.ended.has(test.id)) continue;
      this.#recorder.fail(test, { message, fatal: true });
      this.#recorder.skip(test, message);
    }
    this.#sink.endAll(this.files.map(({ file }) => file));
  }

  interrupt(): void {
    this.#endCrashed();
    if (!this.#job.listOnly) for (const test of this.tests ?? []) this.#recorder.skip(test, 'the run was interrupted');
  }

  #entry(ref: EntryRef): TestInfo {
    return typeof ref === 'number' ? (this.#numbered[ref] ?? fileEntry(this.#file)) : ref;
  }

  #running(): { test: TestInfo; at: number }[] {
    return [...this.#recorder.open.values()].filter(({ test }) => !this.#postponed.has(test));
  }

  #runningTest(): number | undefined {
    const open = this.#running().at(-1);
    return open && this.#numbered.indexOf(open.test);
  }

  /** Notes which file the worker is at. One that it has left ends, unless some of its tests are still to come. */
  #turnTo({ file }: TestInfo): void {
    const last = this.#file;
    this.#file = file;
    if (!this.tests || this.#reloading) return;
    const isOver = (test: TestInfo): boolean => test.file !== last || this.#recorder.ended.has(test.id);
    if (file !== last && this.#sink.hasStarted(last) && this.tests.every(isOver)) this.#sink.end(last);
    this.#sink.start(file);
  }

  #leaveOut(name: string, usesKernel: boolean): void {
    const file = this.files.find((one) => one.file === name);
    const { group: _, resume: __, ...job } = this.#job;
    if (file) this.leftOut.push({ ...job, ...file, usesKernel });
    this.#sink.forget(name);
  }

  #extendDeadline(timeout: number | undefined): void {
    const deadline = timeout ? this.#sink.now() + timeout + GRACE : Infinity;
    // With concurrent tests, an earlier step may have longer to go.
    this.#deadline =
      this.#recorder.open.size - this.#postponed.size > 1 ? Math.max(deadline, this.#deadline) : deadline;
  }

  #endCrashed(places: Record<string, Place> = {}): void {
    for (const { test, failure, duration } of this.#crashed.splice(0)) {
      this.#recorder.fail(test, { ...places[test.id], ...failure });
      this.#recorder.end(test, { status: 'failed', duration });
    }
  }
}

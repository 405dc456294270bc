import type { TestInfo } from '../../src/events.ts';
import type { Postponed } from '../../src/postponed.ts';
import type { Job } from '../protocol.ts';
import type { EventSink, ResultRecorder } from './result-recorder.ts';

interface Entry {
  readonly test: TestInfo;
  readonly postponed: Postponed;
}

const NOT_REACHED =
  'The search over the orders of this test ended early: a fresh load of its file did not get as far as the test.';

/** The tests of one job that have started, and wait for a fresh load of their file. */
export class PostponedTests {
  /** Their failures count only if they come again when nothing is explored. */
  readonly doubtedHooks = new Set<string>();
  readonly #job: Job;
  readonly #recorder: ResultRecorder;
  readonly #sink: EventSink;
  readonly #waiting = new Map<string, Entry>();
  /** The one that the present load is for. */
  #taken: Entry | undefined;
  #mayHaveInterrupted = false;

  constructor(job: Job, recorder: ResultRecorder, sink: EventSink) {
    this.#job = job;
    this.#recorder = recorder;
    this.#sink = sink;
  }

  get size(): number {
    return this.#waiting.size;
  }

  get ids(): Iterable<string> {
    return this.#waiting.keys();
  }

  has({ id }: TestInfo): boolean {
    return this.#waiting.has(id);
  }

  add(test: TestInfo, postponed: Postponed): void {
    this.#waiting.set(test.id, { test, postponed });
    this.#mayHaveInterrupted = true;
  }

  /** A test's name may change from one load to the next. */
  asFirstNamed(test: TestInfo): TestInfo {
    return this.#taken?.test.index === test.index ? this.#taken.test : test;
  }

  /** The job for the next of them, then for those of `tests` that have waited for their verdicts, then for the hooks. */
  takeJob(tests: readonly TestInfo[], stopReason: string | undefined): Job | undefined {
    const recorder = this.#recorder;
    if (this.#taken && !this.has(this.#taken.test) && !recorder.ended.has(this.#taken.test.id))
      this.#giveUp(this.#taken);
    this.#taken = undefined;
    for (const [id, entry] of this.#waiting) {
      this.#waiting.delete(id);
      if (stopReason) recorder.skip(entry.test, stopReason);
      else {
        this.#taken = entry;
        return { ...this.#job, revisit: entry.postponed };
      }
    }
    if (this.#mayHaveInterrupted && tests.some(({ id }) => !recorder.ended.has(id))) {
      this.#mayHaveInterrupted = false;
      return { ...this.#job, isRestOfFile: true, resume: { done: [...recorder.ended], locate: [] } };
    }
    const doubtedHooks = [...this.doubtedHooks];
    this.doubtedHooks.clear();
    return doubtedHooks.length > 0 && !stopReason ? { ...this.#job, doubtedHooks } : undefined;
  }

  #giveUp({ test, postponed }: Entry): void {
    const { file, iteration } = this.#job;
    this.#sink.emit({ type: 'notice', level: 'warning', file, test, iteration, text: NOT_REACHED });
    for (const failure of postponed.failures) this.#recorder.fail(test, failure);
    this.#recorder.end(test, { status: 'passed', duration: 0 });
  }
}

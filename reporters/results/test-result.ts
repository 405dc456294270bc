import type { Exploration, Failure, NoticeEvent, OutputEvent, TestInfo, TestStatus } from '../../src/events.ts';

export type Printed = Pick<OutputEvent, 'stream' | 'text'>;

/** Failures that read the same. */
export interface FailureGroup {
  failure: Failure;
  count: number;
  /** The lowest iteration that had it. */
  iteration: number;
  /** It came after the test had ended. */
  late: boolean;
}

/** The iteration that a rerun command replays. */
export interface Replay {
  iteration: number;
  seed: number;
  /** The token for `--order`. */
  order?: string;
}

const MAX_NOTICES = 100;
/** A late failure can only belong to a recent iteration, so older ones need not be remembered. */
const REMEMBERED_ITERATIONS = 1000;

/** What a test, a file or the run said apart from its verdict. Most say nothing, so nothing is allocated for them. */
export class Attachments {
  output: Printed[] | undefined;
  /** The one iteration whose output is kept. */
  outputIteration: number | undefined;
  notices: NoticeEvent[] | undefined;
  properties: Map<string, string> | undefined;

  addNotice(notice: NoticeEvent): void {
    this.notices ??= [];
    const same = (other: NoticeEvent) => other.text === notice.text && other.iteration !== notice.iteration;
    if (this.notices.length < MAX_NOTICES && !this.notices.some(same)) this.notices.push(notice);
  }
}

/** One entry of the reports, over all of its iterations and attempts. */
export class TestResult extends Attachments {
  status: TestStatus = 'skipped';
  /** Iterations in which it was not skipped. */
  runs = 0;
  /** Iterations in which any attempt failed. */
  failedRuns = 0;
  failedAttempts = 0;
  /** It passed on a retry. */
  flaky = false;
  /** The sum over all attempts. */
  duration = 0;
  /** When it first started. */
  at = 0;
  skipReason: string | undefined;
  /** The lowest iteration that failed. */
  replay: Replay | undefined;
  /** Of its latest attempt, or the first that failed in an order. */
  exploration: Exploration | undefined;
  /** The failures of each attempt that was retried. Not kept under `--repeat`. */
  retried: Failure[][] | undefined;
  /** How many failures were dropped because too many different ones came before. */
  omittedFailures = 0;
  #groups: Map<string, FailureGroup> | undefined;
  #failedIterations: Set<number> | undefined;
  test: TestInfo;

  constructor(test: TestInfo) {
    super();
    this.test = test;
  }

  get failures(): FailureGroup[] {
    return this.#groups ? [...this.#groups.values()].sort((a, b) => a.iteration - b.iteration) : [];
  }

  /** The latest of them. */
  get failedIterations(): number[] {
    return [...(this.#failedIterations ?? [])];
  }

  addFailure(failure: Failure, iteration: number, late: boolean, maxGroups: number): void {
    this.#groups ??= new Map();
    const key = JSON.stringify([failure.message, failure.location, failure.diff, failure.traces]);
    const group = this.#groups.get(key);
    if (group) {
      group.count++;
      group.iteration = Math.min(group.iteration, iteration);
    } else if (this.#groups.size < maxGroups) this.#groups.set(key, { failure, count: 1, iteration, late });
    else this.omittedFailures++;
  }

  /** Counts an iteration as failed, once however many of its attempts and late failures say so. */
  countFailedRun(iteration: number): void {
    this.#failedIterations ??= new Set();
    const seen = this.#failedIterations;
    if (seen.has(iteration)) return;
    this.failedRuns++;
    seen.add(iteration);
    if (seen.size > REMEMBERED_ITERATIONS) seen.delete(seen.values().next().value as number);
  }
}

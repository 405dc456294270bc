import {
  EVENT_FORMAT_VERSION,
  type Failure,
  type FileEndEvent,
  fileKey,
  type LateFailureEvent,
  type RunEndEvent,
  type RunEvent,
  type RunStartEvent,
  type TestEndEvent,
  type TestInfo,
  type TestStatus,
} from '../../src/events.ts';
import { OutputStore } from './output-store.ts';
import { Attachments, TestResult } from './test-result.ts';

/** Distinct failures kept for one test. A repeated test whose message varies would otherwise grow without end. */
const MAX_GROUPS = 1000;
const MAX_GROUPS_WHEN_REPEATING = 25;
const MAX_FILE_RUNS = 20_000;

export const NOT_STARTED: RunStartEvent = {
  type: 'runStart',
  formatVersion: EVENT_FORMAT_VERSION,
  tmockVersion: '',
  startedAt: '1970-01-01T00:00:00.000Z',
  files: 0,
  workers: 0,
  seed: 0,
  shuffle: false,
  repeat: 1,
  firstIteration: 0,
  failOnFlaky: false,
  command: ['tmock', 'run'],
  selection: [],
};

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The order of every report: by file, then as declared. It does not depend on workers, shards or shuffling. */
function compareTests(a: TestInfo, b: TestInfo): number {
  return (
    compareText(a.file, b.file) ||
    compareText(a.project ?? '', b.project ?? '') ||
    a.index - b.index ||
    compareText(a.id, b.id)
  );
}

/** The one fold over the event stream. Whoever feeds reporters calls `add` before they see the event. */
export class Results {
  start: RunStartEvent = NOT_STARTED;
  end: RunEndEvent | undefined;
  /** Entries by their verdict so far. */
  readonly counts: Record<TestStatus, number> = { passed: 0, failed: 0, skipped: 0, todo: 0, disabled: 0 };
  /** What was said outside any test, by `fileKey`. The run's own remarks are under the empty name. */
  readonly files = new Map<string, Attachments>();
  /** The first runs of files, for a timeline. */
  readonly fileRuns: FileEndEvent[] = [];
  finishedFileRuns = 0;
  readonly #byId = new Map<string, TestResult>();
  readonly #suiteProperties = new Map<string, Attachments>();
  readonly #awaitingRetry = new Set<TestResult>();
  readonly #output = new OutputStore();

  /** Decides the exit code. */
  get failed(): boolean {
    return this.counts.failed > 0;
  }

  get repeating(): boolean {
    return this.start.repeat !== 1;
  }

  /** Todo and disabled tests count as skipped. */
  get skipped(): number {
    return this.counts.skipped + this.counts.todo + this.counts.disabled;
  }

  get properties(): Map<string, string> | undefined {
    return this.files.get('')?.properties;
  }

  /** Every entry, in no particular order. */
  unsorted(): TestResult[] {
    return [...this.#byId.values()];
  }

  /** Every entry, or those wanted, in the order of the reports. */
  tests(isWanted: (result: TestResult) => boolean = () => true): TestResult[] {
    return this.unsorted()
      .filter(isWanted)
      .sort((a, b) => compareTests(a.test, b.test));
  }

  resultOf(test: TestInfo): TestResult {
    let result = this.#byId.get(test.id);
    if (!result) {
      result = new TestResult(test);
      this.#byId.set(test.id, result);
      this.counts[result.status]++;
    } else if (test.line !== undefined) result.test = test;
    return result;
  }

  /** The suites that have properties, by file and then by name. */
  suiteProperties(): [suite: string, properties: Map<string, string> | undefined][] {
    return [...this.#suiteProperties]
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, { properties }]) => [key.slice(key.indexOf('\0') + 1), properties]);
  }

  propertiesOf(file: string, suite: string): Map<string, string> | undefined {
    return this.#suiteProperties.get(`${file}\0${suite}`)?.properties;
  }

  add(event: RunEvent): void {
    switch (event.type) {
      case 'runStart':
        this.start = event;
        break;
      case 'testEnd':
        this.#endTest(event);
        break;
      case 'lateFailure':
        this.#setStatus(this.#recordFailures(event, [event.failure]), 'failed');
        break;
      case 'output':
        this.#output.add(this.#ownerOf(event), event);
        break;
      case 'notice':
        this.#ownerOf(event).addNotice(event);
        break;
      case 'property': {
        const owner =
          event.test || event.suite === undefined
            ? this.#ownerOf({ test: event.test, file: '' })
            : attachmentsIn(this.#suiteProperties, `${fileKey(event)}\0${event.suite}`);
        owner.properties = (owner.properties ?? new Map()).set(event.key, event.value);
        break;
      }
      case 'fileEnd':
        if (this.finishedFileRuns++ < MAX_FILE_RUNS) this.fileRuns.push(event);
        this.#output.fileEnded(fileKey(event), event.iteration);
        break;
      case 'runEnd':
        this.end = event;
        // The retry never came, so the failure stands.
        for (const result of this.#awaitingRetry) this.#setStatus(result, 'failed');
    }
  }

  #ownerOf(source: { test?: TestInfo; file: string; project?: string }): Attachments {
    return source.test ? this.resultOf(source.test) : attachmentsIn(this.files, fileKey(source));
  }

  #endTest(event: TestEndEvent): void {
    const result = this.resultOf(event.test);
    const wasRetry = event.attempt > 0 && this.#awaitingRetry.delete(result);
    if (result.runs === 0) result.at = event.at;
    result.duration += event.duration;
    const { orders, allOrders = false, hadChoice = false, failingOrder } = event;
    if (orders !== undefined && !(result.status === 'failed' && result.exploration?.failingOrder))
      result.exploration = { orders, allOrders, hadChoice, failingOrder };
    if (event.attempt === 0 && (event.status === 'passed' || event.status === 'failed')) result.runs++;

    if (event.status === 'failed') {
      this.#recordFailures(event, event.failures);
      result.failedAttempts++;
      if (event.willRetry && !this.repeating) {
        result.retried = [...(result.retried ?? []), event.failures];
        this.#awaitingRetry.add(result);
      } else this.#setStatus(result, 'failed');
    } else if (event.status === 'passed') {
      if (wasRetry && result.status !== 'failed') result.flaky = true;
      if (result.output && result.status === 'skipped' && !result.flaky) this.#output.passed(result);
      this.#setStatus(result, result.flaky && this.start.failOnFlaky ? 'failed' : 'passed');
    } else if (wasRetry) this.#setStatus(result, 'failed');
    else if (result.runs === 0) {
      result.skipReason ??= event.skipReason;
      this.#setStatus(result, event.status);
    }
  }

  #recordFailures(event: TestEndEvent | LateFailureEvent, failures: Failure[]): TestResult {
    const { test, iteration } = event;
    const result = this.resultOf(test);
    const maxGroups = this.repeating ? MAX_GROUPS_WHEN_REPEATING : MAX_GROUPS;
    for (const failure of failures) result.addFailure(failure, iteration, event.type === 'lateFailure', maxGroups);
    result.countFailedRun(iteration);
    // A skipped test can fail late.
    if (event.type === 'lateFailure') result.runs = Math.max(result.runs, result.failedRuns);
    if (!result.replay || iteration < result.replay.iteration) {
      result.replay = { iteration, seed: event.seed ?? this.start.seed + iteration - this.start.firstIteration };
      if (event.type === 'testEnd') result.replay.order = event.failingOrder;
      this.#output.prefer(result, fileKey(test), iteration);
    }
    return result;
  }

  /** Nothing undoes a failure. */
  #setStatus(result: TestResult, status: TestStatus): void {
    if (result.status === 'failed') return;
    this.counts[result.status]--;
    this.counts[status]++;
    result.status = status;
  }
}

function attachmentsIn(owners: Map<string, Attachments>, key: string): Attachments {
  let remarks = owners.get(key);
  if (!remarks) {
    remarks = new Attachments();
    owners.set(key, remarks);
  }
  return remarks;
}

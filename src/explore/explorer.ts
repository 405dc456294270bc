import type { Exploration, Failure, TestInfo } from '../events.ts';
import { formatToken, parseToken, type Schedule } from '../order-token.ts';
import type { Postponed } from '../postponed.ts';
import { failureAt } from '../scope/failure.ts';
import type { ScopeSink } from '../scope/scope.ts';
import { framesOf } from '../scope/site.ts';
import type { Attempt, Explorer, FileEnvironment, Tries } from '../suite/observer.ts';
import type { CollectedTest, ExploreOptions, TestNode, TestOptions } from '../suite/tree.ts';
import { type Inquiry, nextSchedule, startInquiry, type Verdict, weigh } from './inquiry.ts';
import { ARGUMENTS_VARY, CLEARED, describeDoubt, describeRace, tokenMisfit, withTimeLine } from './messages.ts';
import { type OrderRun, replayRemarks, runOrder, type Transcript } from './run-order.ts';

/** What the run as a whole asks for. */
export interface ExploreSettings {
  /** `true`, or the most orders for a test. */
  readonly explore: boolean | number;
  readonly order: string | undefined;
  readonly failFast: boolean;
  /** Other runs have happened in this load of the file, or some that should have are missing. */
  readonly isLoadUsed: boolean;
  /** Asks for a fresh load of the file, in which the test is to go on. */
  postpone(test: TestInfo, postponed: Postponed): void;
}

/** One attempt at a test, over as many loads of its file as it takes. */
interface Progress {
  readonly inquiry: Inquiry;
  readonly tries: Tries;
  readonly firstValues: Record<string, string>;
  duration: number;
  /** It has failed on a used load, and then passed as if nothing were explored. */
  isCleared?: boolean;
  /** The run that the reports show if the test passes. */
  first?: Transcript;
  failed?: Transcript & { readonly token: string | undefined };
}

const DEFAULT_ORDERS = 200;

/** Each option comes from the nearest declaration that has it. */
function declaredOptions({ options, suite }: TestNode): ExploreOptions | false | undefined {
  let merged: ExploreOptions | false | undefined;
  for (const outer of suite.lineage) merged = mergeOptions(merged, outer.options.explore);
  return mergeOptions(merged, options.explore);
}

function mergeOptions(outer: ExploreOptions | false | undefined, inner: TestOptions['explore']): typeof outer {
  return inner === undefined ? outer : inner && Object.assign({}, outer, inner);
}

/** Runs the tests of one load of a file in their orders. */
export class OrderExplorer implements Explorer {
  isFileInterrupted = false;
  readonly #settings: ExploreSettings;
  /** The one test that this load is for. */
  readonly #revisited: Postponed | undefined;
  #waiting: Progress | undefined;
  #isLoadUsed: boolean;
  #isLoadFresh: boolean;

  constructor(settings: ExploreSettings, revisited?: Postponed) {
    this.#settings = settings;
    this.#revisited = revisited;
    this.#waiting = revisited?.progress as Progress | undefined;
    this.#isLoadUsed = settings.isLoadUsed;
    this.#isLoadFresh = revisited?.needsEarlierTests === false;
  }

  /** Whether the postponed test has been reached. */
  get hasResumed(): boolean {
    return this.#waiting === undefined;
  }

  /** Whether tests have run more often than they would without exploring. */
  get isLoadUsed(): boolean {
    return this.#isLoadUsed;
  }

  /** After extra runs, a test that is not explored may fail for what they have left, so that is checked too. */
  claims({ node, info }: CollectedTest): boolean {
    if (this.#revisited) return info.index === this.#revisited.index;
    return this.#isLoadUsed || this.#optionsOf(node) !== undefined;
  }

  triesSoFar(): Tries | undefined {
    return this.#waiting?.tries;
  }

  async attempt(
    test: CollectedTest,
    environment: FileEnvironment,
    tries: Tries,
    sink: ScopeSink,
  ): Promise<Attempt | undefined> {
    const options = this.#optionsOf(test.node);
    const { order } = this.#settings;
    if (options && order !== undefined) return replay(test, environment, options, order, sink);

    let isLoadNew = this.#waiting !== undefined;
    const progress = this.#waiting ?? this.#start(test.node, options, tries);
    this.#waiting = undefined;
    const { inquiry } = progress;
    for (; isLoadNew || !inquiry.needsFreshLoad; isLoadNew = false) {
      const { run, verdict } = await this.#runNext(test, environment, options, progress, sink);
      const isStopped = inquiry.stage === 'search' && inquiry.search.count > 0 && environment.observer.stopReason();
      if (verdict || isStopped) return conclude(progress, verdict ?? { kind: 'passed' }, run, sink);
      this.#isLoadUsed = true;
    }
    this.isFileInterrupted = this.#settings.failFast;
    this.#settings.postpone(test.info, {
      index: test.info.index,
      needsEarlierTests: inquiry.stage === 'baseline',
      failures: inquiry.hasBaseline ? [] : (progress.failed?.failures ?? []),
      progress,
    });
    return undefined;
  }

  #optionsOf(node: TestNode): ExploreOptions | undefined {
    const { explore, order } = this.#settings;
    return (declaredOptions(node) ?? ((explore !== false || order !== undefined) && {})) || undefined;
  }

  #start(node: TestNode, options: ExploreOptions | undefined, tries: Tries): Progress {
    const { explore } = this.#settings;
    const limit = options?.orders ?? (typeof explore === 'number' ? explore : DEFAULT_ORDERS);
    const askedBy = options && (declaredOptions(node) ? 'test' : 'run');
    return { inquiry: startInquiry(askedBy, limit, tries.retried > 0), tries, firstValues: {}, duration: 0 };
  }

  async #runNext(
    test: CollectedTest,
    environment: FileEnvironment,
    options: ExploreOptions | undefined,
    progress: Progress,
    sink: ScopeSink,
  ): Promise<{ run: OrderRun; verdict: Verdict | undefined }> {
    const { inquiry } = progress;
    const schedule = nextSchedule(inquiry);
    const isFirst = !inquiry.hasBaseline;
    const isOnFreshLoad = this.#isLoadFresh;
    this.#isLoadFresh = false;
    const run = await runOrder(test, environment, {
      schedule,
      options,
      keepsTimeLine: isOnFreshLoad || inquiry.stage === 'baseline' || inquiry.isRetry,
      firstRun: { isThisOne: isFirst, values: progress.firstValues },
      afterwards: isFirst ? sink : undefined,
    });
    const { attempt, scheduler, transcript, isHasty } = run;
    const { status, duration } = attempt;
    progress.duration += duration;
    if (inquiry.stage === 'baseline' && status === 'passed')
      progress.isCleared = !inquiry.hasUnexplainedFailure && !inquiry.isEager;
    if (isFirst) progress.first = transcript;
    if (status === 'failed') progress.failed = { ...transcript, token: schedule && formatToken(schedule) };
    const verdict = weigh(inquiry, {
      status,
      duration,
      choices: scheduler?.chooser.choices ?? [],
      opening: scheduler?.chooser.opening ?? 0,
      hasHeld: scheduler?.hasHeld ?? false,
      hasWaited: scheduler?.hasWaited ?? false,
      isHasty,
      isOnFreshLoad,
      isOnUsedLoad: this.#isLoadUsed || isOnFreshLoad,
    });
    return { run, verdict };
  }
}

function report({ remarks }: Transcript, failures: readonly Failure[], sink: ScopeSink): void {
  replayRemarks(remarks, sink);
  for (const failure of failures) sink.failure(failure);
}

function conclude(progress: Progress, verdict: Verdict, { attempt, transcript }: OrderRun, sink: ScopeSink): Attempt {
  const { inquiry, duration, first = transcript, failed } = progress;
  const { search, hadChoice, askedBy } = inquiry;
  const orders = Math.max(1, search.count);
  const hasDoubt = verdict.kind === 'passed' && verdict.doubt !== undefined;
  const allOrders = verdict.kind === 'plain' ? !hadChoice : !search.next && !hasDoubt;
  const exploration: Exploration | undefined = askedBy && { orders, allOrders, hadChoice };

  if (progress.isCleared && !hasDoubt && verdict.kind !== 'race') sink.notice('info', CLEARED);
  if (verdict.kind === 'plain') {
    report(transcript, withTimeLine('in the order of the calls', transcript.timeLine, transcript.failures), sink);
    if (exploration?.hadChoice && transcript.timeLine.length > 0) exploration.failingOrder = failed?.token;
    return { ...attempt, duration, exploration };
  }
  if (verdict.kind === 'race' && failed && exploration) {
    report(failed, withTimeLine(describeRace(orders, allOrders), failed.timeLine, failed.failures), sink);
    // The search would find it again.
    return { status: 'failed', duration, retries: 0, exploration: { ...exploration, failingOrder: failed.token } };
  }
  report(first, [], sink);
  const [failure] = failed?.failures ?? [];
  if (hasDoubt) sink.notice('warning', describeDoubt(verdict.doubt, failure), failure?.location);
  else if (inquiry.argumentsVary) sink.notice('info', ARGUMENTS_VARY);
  return { status: 'passed', duration, exploration };
}

/** What `--order` does. */
async function replay(
  test: CollectedTest,
  environment: FileEnvironment,
  options: ExploreOptions,
  token: string,
  sink: ScopeSink,
): Promise<Attempt> {
  const schedule = parseToken(token) as Schedule;
  const firstRun = { isThisOne: schedule.order.length === 0, values: {} };
  const plan = { schedule, options, keepsTimeLine: true, firstRun, afterwards: sink };
  const { attempt, transcript, scheduler } = await runOrder(test, environment, plan);
  const choices = scheduler?.chooser.choices.length ?? 0;
  const exploration = { orders: 1, allOrders: choices === 0, hadChoice: choices > 0 };
  if (!scheduler?.chooser.hasFollowed && attempt.status !== 'skipped') {
    const misfit = failureAt(tokenMisfit(token, choices), true, framesOf(test.node.site));
    report(transcript, [misfit, ...transcript.failures], sink);
    return { ...attempt, status: 'failed', exploration };
  }
  report(transcript, withTimeLine(`in the order ${token}`, transcript.timeLine, transcript.failures), sink);
  const failingOrder = attempt.status === 'failed' ? token : undefined;
  return { ...attempt, exploration: { ...exploration, failingOrder } };
}

import type { Failure } from '../events.ts';
import { formatToken, type Schedule } from '../order-token.ts';
import type { FirstRun } from '../scope/answer-gate.ts';
import { setGate } from '../scope/context.ts';
import type { ScopeSink } from '../scope/scope.ts';
import type { Attempt, FileEnvironment } from '../suite/observer.ts';
import { runOnce } from '../suite/run-test.ts';
import type { StepExecutor } from '../suite/step-executor.ts';
import type { CollectedTest, ExploreOptions } from '../suite/tree.ts';
import { installedClock } from '../time/timeline.ts';
import { Scheduler } from './scheduler.ts';
import { TimeLine } from './time-line.ts';

/** Something that a run has said, kept until it is known which run the reports are to show. */
export type Remark = {
  [Kind in Exclude<keyof ScopeSink, 'failure'>]: [kind: Kind, ...args: Parameters<ScopeSink[Kind]>];
}[Exclude<keyof ScopeSink, 'failure'>];

/** What the reports need of a run. */
export interface Transcript {
  readonly failures: Failure[];
  readonly remarks: Remark[];
  timeLine: string[];
}

export interface Plan {
  /** Undefined holds no answer. */
  readonly schedule: Schedule | undefined;
  /** Undefined for a test that is not explored. */
  readonly options: ExploreOptions | undefined;
  readonly keepsTimeLine: boolean;
  readonly firstRun: FirstRun;
  /** Gets what the run's leftover work says after it has ended. */
  readonly afterwards: ScopeSink | undefined;
}

export interface OrderRun {
  readonly attempt: Attempt;
  readonly transcript: Transcript;
  readonly scheduler: Scheduler | undefined;
  readonly isHasty: boolean;
}

/** A little more than the reports keep for one test. */
const MOST_OUTPUT = 1_100_000;

export function replayRemarks(remarks: readonly Remark[], sink: ScopeSink): void {
  for (const [kind, ...args] of remarks) Reflect.apply(sink[kind], sink, args);
}

/** Runs a test once, with its hooks, and tells the observer nothing but its steps. */
export async function runOrder(test: CollectedTest, environment: FileEnvironment, plan: Plan): Promise<OrderRun> {
  const { schedule, options, afterwards } = plan;
  const transcript: Transcript = { failures: [], remarks: [], timeLine: [] };
  const timeLine = plan.keepsTimeLine ? new TimeLine() : undefined;
  let scheduler: Scheduler | undefined;
  let [hasEnded, isHasty, printed] = [false, false, 0];

  const say = (...remark: Remark): void => {
    if (!hasEnded) transcript.remarks.push(remark);
    else if (afterwards && transcript.failures.length === 0) replayRemarks([remark], afterwards);
  };
  const sink: ScopeSink = {
    failure(failure) {
      if (hasEnded) return void (transcript.failures.length === 0 && afterwards?.failure(failure));
      if (transcript.failures.push(failure) > 1) return;
      isHasty = scheduler !== undefined && (scheduler.chooser.choices.length === 0 || scheduler.isAheadOfAnswer);
      timeLine?.end();
    },
    notice: (level, text, location) => say('notice', level, text, location),
    output(stream, text) {
      if (printed < MOST_OUTPUT) say('output', stream, text);
      printed += text.length;
    },
    property: (key, value) => say('property', key, value),
  };
  const prepare = (executor: StepExecutor): void => {
    const { scope } = executor;
    scope.firstRun = plan.firstRun;
    if (!options) return;
    executor.onStall = () =>
      scheduler?.moveClock() ? 'moved' : installedClock()?.countTimers() ? 'waits' : 'deadlock';
    if (!schedule) return;
    scheduler = new Scheduler(executor, schedule, options, timeLine);
    setGate(scope, scheduler);
    scope.on('verify', () => scheduler?.close());
    if (schedule.order.length > 0) executor.circumstance = ` (--order ${formatToken(schedule)})`;
  };

  const attempt = await runOnce(test, environment, sink, prepare);
  hasEnded = true;
  if (timeLine && transcript.failures.length > 0) transcript.timeLine = timeLine.format();
  return { attempt, transcript, scheduler, isHasty };
}

import type { RunEvent, TestInfo } from '../../src/events.ts';
import { everyAttemptCounts, FAIL_FAST_REASON, type Job, type SetUpResult, type WorkerSetup } from '../protocol.ts';
import { noteFileEnd, restoreOptimiser } from '../system/optimiser.ts';
import { killTrees } from '../system/process-tree.ts';
import type { EventSink } from './result-recorder.ts';
import type { WorkerHandle } from './worker-handle.ts';
import { type BatchContext, WorkerSlot } from './worker-slot.ts';

const WATCH_INTERVAL = 50;
/** How long killed workers get to go before they are taken to be stuck in a blocking call. */
const EXIT_WAIT = 1000;

export interface Batch extends EventSink, Pick<BatchContext, 'onUsage'> {
  readonly setup: WorkerSetup;
  readonly jobs: Iterable<Job>;
  readonly workers: number;
  /** A job may be taken while the one before it still runs. */
  readonly takesAhead?: boolean;
  /** Hears which tests each job selected, in the order they ran. */
  onTests?(job: Job, tests: TestInfo[]): void;
}

function isVerdictOfFailure(event: RunEvent, { settings }: WorkerSetup): boolean {
  if (event.type !== 'testEnd') return event.type === 'lateFailure';
  return event.status === 'failed' && (!event.willRetry || everyAttemptCounts(settings));
}

/** Long-lived workers, and the watchdog over them. It serves any number of batches, one at a time. */
export class Pool {
  /** Set while the environments are up. Every batch gets it. */
  setUpResult: SetUpResult | undefined;
  readonly #slots: WorkerSlot[] = [];
  readonly #leaving = new Set<Promise<void>>();
  #anyTerminated = false;
  #interrupted = false;
  #variables = JSON.stringify(process.env);

  warmUp(): void {
    this.#firstSlots(1)[0]?.warmUp();
  }

  /** Runs the jobs. Resolves to whether `--fail-fast` stopped them. */
  async run(batch: Batch): Promise<boolean> {
    // A thread copies the variables as it starts, and the configuration or an environment may have changed them since.
    const variables = JSON.stringify(process.env);
    if (variables !== this.#variables) this.retireWorkers();
    this.#variables = variables;

    const { now } = batch;
    const setup = this.setUpResult ? { ...batch.setup, setUpResult: this.setUpResult } : batch.setup;
    const { failFast, iteration: firstIteration } = setup.settings;
    const slots = this.#firstSlots(batch.workers);
    let stopReason = this.setUpResult?.skipReason;
    const emit = (event: RunEvent): void => {
      batch.emit(event);
      if (!failFast || stopReason || !isVerdictOfFailure(event, setup)) return;
      stopReason = FAIL_FAST_REASON;
      for (const slot of slots) slot.stop(stopReason);
    };
    const context: BatchContext = {
      setup,
      now,
      emit,
      onUsage: batch.onUsage,
      stopReason: () => stopReason,
      terminate: (worker) => this.#terminate(worker),
    };

    const jobs = batch.jobs[Symbol.iterator]();
    const take = (): Job | undefined => {
      const job: Job | undefined = this.#interrupted ? undefined : jobs.next().value;
      // After a stop, the rest of the first iteration is still loaded, so that its tests are counted as skipped.
      return stopReason && job && job.iteration > firstIteration ? undefined : job;
    };
    // A job that is given out ahead may start before a stop can reach it.
    const givesAhead = batch.takesAhead && !failFast && !stopReason && !setup.settings.debugging;
    const work = async (slot: WorkerSlot): Promise<void> => {
      let next = take();
      const takeAhead = (): Job | undefined => {
        next = take();
        return next;
      };
      for (let job = next; job && !this.#interrupted; job = next ?? take()) {
        next = undefined;
        const tests = await slot.run(job, context, givesAhead ? takeAhead : undefined);
        noteFileEnd();
        if (tests) batch.onTests?.(job, tests);
      }
    };

    this.#interrupted = false;
    const watchdog = setInterval(() => {
      for (const slot of slots) slot.watch();
    }, WATCH_INTERVAL);
    try {
      await Promise.all(slots.map(work));
      for (const slot of slots) slot.poll();
    } finally {
      clearInterval(watchdog);
      restoreOptimiser();
      if (setup.settings.inspectBrk) this.retireWorkers();
    }
    return stopReason === FAIL_FAST_REASON;
  }

  /** Ends the running batch now. What was running counts as skipped. */
  interrupt(): void {
    this.#interrupted = true;
    for (const slot of this.#slots) slot.interrupt();
  }

  /** Ends all threads, so that the next batch meets packages that are freshly loaded. */
  retireWorkers(): void {
    for (const slot of this.#slots) slot.retire({ terminate: (worker) => this.#terminate(worker) });
  }

  /** Ends what killed workers have left behind. Resolves to false if a thread is stuck, which would block `exit`. */
  async close(): Promise<boolean> {
    if (!this.#anyTerminated) return true;
    const gone = Promise.all(this.#leaving).then(() => true);
    // A thread inside `execSync` goes only when its child does.
    for (let waited = 0; waited < EXIT_WAIT; waited += WATCH_INTERVAL) {
      killTrees([process.pid]);
      if (await Promise.race([gone, new Promise((resolve) => setTimeout(resolve, WATCH_INTERVAL))])) return true;
    }
    return false;
  }

  #firstSlots(count: number): WorkerSlot[] {
    while (this.#slots.length < count) this.#slots.push(new WorkerSlot(this.#slots.length));
    return this.#slots.slice(0, count);
  }

  #terminate(worker: WorkerHandle): void {
    this.#anyTerminated = true;
    const leaving: Promise<void> = worker.kill().then(() => void this.#leaving.delete(leaving));
    this.#leaving.add(leaving);
  }
}

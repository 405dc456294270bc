import { inProject, type RunEvent } from '../../src/events.ts';
import { profileNamed } from '../dialects/profiles.ts';
import {
  everyAttemptCounts,
  FAIL_FAST_REASON,
  type Job,
  keyOf,
  type SetUpResult,
  type WorkerKind,
  type WorkerSetup,
  workerKindFor,
} from '../protocol.ts';
import type { TransformService } from '../transforms/transform-service.ts';
import { eventInProject } from './project-events.ts';
import type { EventSink } from './result-recorder.ts';
import { type BatchContext, WorkerSlot } from './worker-slot.ts';
import { Workers } from './workers.ts';

const WATCH_INTERVAL = 50;

export interface Batch extends EventSink, Pick<BatchContext, 'onUsage' | 'onTests'> {
  readonly setup: WorkerSetup;
  readonly jobs: Iterable<Job>;
  readonly workers: number;
  /** A job may be taken while the one before it still runs. */
  readonly takesAhead?: boolean;
}

function isVerdictOfFailure(event: RunEvent, { settings }: WorkerSetup): boolean {
  if (event.type !== 'testEnd') return event.type === 'lateFailure';
  return event.status === 'failed' && (!event.willRetry || everyAttemptCounts(settings));
}

/** Most runs never ask it anything, and do not load it. */
async function openTransformService(): Promise<TransformService> {
  const { transformService } = await import('../transforms/transform-service.ts');
  transformService.recheck();
  return transformService;
}

function contextFor({ project }: Job, context: BatchContext): BatchContext {
  if (project === undefined) return context;
  return {
    ...context,
    emit: (event) => context.emit(eventInProject(event, project)),
    onTests: (job, tests) =>
      context.onTests?.(
        job,
        tests.map((test) => inProject(test, project)),
      ),
  };
}

/** Long-lived workers, and the watchdog over them. It serves any number of batches, one at a time. */
export class Pool {
  /** Set while the environments are up. Every batch gets it. */
  setUpResult: SetUpResult | undefined;
  readonly #slots: WorkerSlot[] = [];
  readonly #workers = new Workers();
  #interrupted = false;

  /** Starts the first worker, which boots while the settings are read. */
  warmUp(pool: WorkerKind['pool']): void {
    this.#firstSlots(1)[0]?.warmUp({ pool, execArgv: [], singleUse: false });
  }

  /** Runs the jobs. Resolves to whether `--fail-fast` stopped them. */
  async run(batch: Batch): Promise<boolean> {
    const { now } = batch;
    const setup = this.setUpResult ? { ...batch.setup, setUpResult: this.setUpResult } : batch.setup;
    const { failFast, iteration: firstIteration } = setup.settings;
    const profile = profileNamed(setup.settings.dialect);
    const usualKind = workerKindFor(setup.settings, profile?.pool);
    for (const slot of this.#slots)
      slot.retire(
        ({ worker, kind, setup: used }) => worker.isOutdated() || (!used && keyOf(kind) !== keyOf(usualKind)),
      );
    let jobCount = 0;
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
      onTests: batch.onTests,
      usualKind,
      isInterrupted: () => this.#interrupted,
      nextJobNumber: () => ++jobCount,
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
        await slot.run(job, contextFor(job, context), givesAhead ? takeAhead : undefined);
        this.#workers.optimiser.noteFileEnd();
      }
      if (!this.#interrupted) await slot.collectCounts(context);
    };

    this.#interrupted = false;
    let transforms: Promise<TransformService> | undefined;
    this.#workers.answerer = async (request) => {
      transforms ??= openTransformService();
      return (await transforms).ask(request, setup.settings);
    };
    const watchdog = setInterval(() => {
      for (const slot of slots) slot.watch();
    }, WATCH_INTERVAL);
    try {
      await Promise.all(slots.map(work));
      for (const slot of slots) slot.poll();
    } finally {
      clearInterval(watchdog);
      this.#workers.answerer = undefined;
      if (!setup.setUpResult?.isProbe) (await transforms)?.end();
      this.#workers.optimiser.restore();
      if (setup.settings.inspectBrk) this.retireWorkers();
    }
    return stopReason === FAIL_FAST_REASON;
  }

  /** Ends the running batch now. What was running counts as skipped. */
  interrupt(): void {
    this.#interrupted = true;
    for (const slot of this.#slots) slot.interrupt();
  }

  /** Ends all workers, so that the next batch meets nothing of the last. */
  retireWorkers(): void {
    for (const slot of this.#slots) slot.retire();
  }

  /** Ends the processes; idle threads go with the program. Resolves to false if one is stuck, and would block `exit`. */
  close(): Promise<boolean> {
    for (const slot of this.#slots) slot.retire(({ kind }) => kind.pool === 'processes');
    return this.#workers.allGone();
  }

  #firstSlots(count: number): WorkerSlot[] {
    while (this.#slots.length < count) this.#slots.push(new WorkerSlot(this.#slots.length, this.#workers));
    return this.#slots.slice(0, count);
  }
}

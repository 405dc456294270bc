import { fileEntry } from '../../../src/events.ts';
import { failureFromThrown } from '../../../src/suite/thrown.ts';
import { type Job, keyOf, type ThreadTask, type WorkerKind } from '../../protocol.ts';
import { OptimiserThreshold } from '../../system/optimiser.ts';
import { changesBetween, changeVariables } from '../../system/surroundings.ts';
import type { Channel } from '../channel.ts';
import { createDeathChild } from '../death/child.ts';
import { ReplayClient } from '../death/parent.ts';
import { openProcessChannel } from '../process-channel.ts';
import { WorkerRuntime } from '../runtime.ts';
import { createThreadChannel } from '../thread-channel.ts';
import { chooseTransforms } from './choose-transforms.ts';
import { JobObserver } from './job-observer.ts';
import { JobRun } from './job-run.ts';
import { runKernelJob } from './kernel-job.ts';
import { needsOfJob } from './needs.ts';

export { createEnvironments } from '../environments/index.ts';
export { loadCompat, publicApi } from '../provided.ts';

function serve(channel: Channel): void {
  const replays = new ReplayClient(channel);
  // That of the runner's process is the main thread's to set.
  const optimiser = channel.kind === 'process' ? new OptimiserThreshold() : undefined;
  let place: { readonly kind: WorkerKind; readonly slot: number };
  let observer: JobObserver | undefined;
  let working: Promise<boolean> | undefined;

  /** Resolves to whether the worker may go on to another job by itself. */
  const work = async (job: Job, jobNumber: number, stopReason?: string): Promise<boolean> => {
    observer = new JobObserver(channel, job, runtime.setup, () => runtime.timeZoneGuard?.checkStandIn());
    observer.stop = stopReason;
    runtime.identity = { slot: place.slot, jobNumber };
    const death = job.earlierDeaths ? createDeathChild(channel, runtime.exitGuard, job.earlierDeaths) : replays;
    channel.holdEventLoop(false);
    try {
      runtime.enterProject(job.project);
      chooseTransforms(job.path, runtime);
      const needs = needsOfJob(job, runtime);
      if (needs && !job.earlierDeaths && keyOf(needs.kind) !== keyOf(place.kind)) {
        channel.send({ type: 'needsWorker', kind: needs.kind });
        return false;
      }
      const jobRun = new JobRun(job, observer, runtime, death);
      if (!needs?.engine) return await runKernelJob(jobRun);
      return await new (await import('./engine-job.ts')).EngineJob(jobRun, needs.engine).run();
    } catch (error) {
      const preface = 'tmock could not finish this file. Did a test break a built-in? ';
      observer.failure(fileEntry(job.file), failureFromThrown(error, undefined, preface));
      channel.send({ type: 'jobEnd', dirty: true });
      return false;
    } finally {
      channel.holdEventLoop(true);
      channel.flush();
      optimiser?.noteFileEnd();
    }
  };

  channel.onMessage((message) => {
    if (message.type === 'setup') {
      place = message;
      runtime.configure(message.setup);
    } else if (message.type === 'job') working = work(message.job, message.number, message.stopReason);
    else if (message.type === 'nextJob')
      working = working?.then((goesOn) => goesOn && work(message.job, message.number));
    else if (message.type === 'replayNews') replays.onNews(message.id, message.news);
    else if (message.type === 'sendCounts') {
      runtime.coverage?.flush();
      channel.flush();
    } else if (observer) observer.stop = message.reason;
  });
  // Last, so that the listener above counts as the worker's own.
  const runtime = new WorkerRuntime(channel);
}

/** The one task that piscina gives a thread. It lasts until the thread is ended. */
export function serveThread({ port, memory, variables }: ThreadTask): Promise<never> {
  changeVariables(changesBetween(process.env, variables));
  serve(createThreadChannel(port, memory));
  return new Promise(() => {});
}

export function serveProcess(): void {
  openProcessChannel((channel, { changes, folder }) => {
    changeVariables(changes);
    process.chdir(folder);
    serve(channel);
  });
}

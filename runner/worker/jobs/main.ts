import { fileEntry } from '../../../src/events.ts';
import { failureFromThrown } from '../../../src/suite/thrown.ts';
import type { Job, ThreadTask } from '../../protocol.ts';
import type { Channel } from '../channel.ts';
import { createDeathChild } from '../death/child.ts';
import { ReplayClient } from '../death/parent.ts';
import { createProcessChannel } from '../process-channel.ts';
import { WorkerRuntime } from '../runtime.ts';
import { createThreadChannel } from '../thread-channel.ts';
import { JobObserver } from './job-observer.ts';
import { runJob } from './run-job.ts';

export { createEnvironments } from '../environments/index.ts';
export { loadCompat, publicApi } from '../provided.ts';

function serve(channel: Channel): void {
  const replays = new ReplayClient(channel);
  let observer: JobObserver | undefined;
  let working: Promise<boolean> | undefined;

  /** Resolves to whether the worker may go on to another job by itself. */
  const work = async (job: Job, stopReason?: string): Promise<boolean> => {
    observer = new JobObserver(channel, job, runtime.setup);
    observer.stop = stopReason;
    const death = job.earlierDeaths ? createDeathChild(channel, job.earlierDeaths) : replays;
    channel.holdEventLoop(false);
    try {
      return await runJob(job, observer, runtime, death);
    } catch (error) {
      const preface = 'tmock could not finish this file. Did a test break a built-in? ';
      observer.failure(fileEntry(job.file), failureFromThrown(error, undefined, preface));
      channel.send({ type: 'jobEnd', dirty: true });
      return false;
    } finally {
      channel.holdEventLoop(true);
      channel.flush();
    }
  };

  channel.onMessage((message) => {
    if (message.type === 'setup') runtime.configure(message.setup);
    else if (message.type === 'job') working = work(message.job, message.stopReason);
    else if (message.type === 'nextJob') working = working?.then((goesOn) => goesOn && work(message.job));
    else if (message.type === 'replayNews') replays.onNews(message.id, message.news);
    else if (observer) observer.stop = message.reason;
  });
  // Last, so that the listener above counts as the worker's own.
  const runtime = new WorkerRuntime(channel);
}

/** The one task that piscina gives a thread. It lasts until the thread is ended. */
export function serveThread({ port, memory, variables }: ThreadTask): Promise<never> {
  for (const name of Object.keys(process.env)) if (!(name in variables)) delete process.env[name];
  Object.assign(process.env, variables);
  serve(createThreadChannel(port, memory));
  return new Promise(() => {});
}

export function serveProcess(): void {
  serve(createProcessChannel());
}

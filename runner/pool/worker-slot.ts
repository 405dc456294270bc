import type { TestInfo } from '../../src/events.ts';
import type { FromWorker, Job, Usage, WorkerSetup } from '../protocol.ts';
import { JobTracker } from './job-tracker.ts';
import { ProcessWorker } from './process-worker.ts';
import { Replays } from './replays.ts';
import type { EventSink } from './result-recorder.ts';
import { ThreadWorker } from './thread-worker.ts';
import type { WorkerHandle, WorkerListener } from './worker-handle.ts';

/** What all the slots of one run share. */
export interface BatchContext extends EventSink {
  readonly setup: WorkerSetup;
  stopReason(): string | undefined;
  onUsage?(job: Job, usage: Usage): void;
  /** Kills a worker, and remembers to see it gone before the program ends. */
  terminate(worker: WorkerHandle): void;
}

type Ending =
  { kind: 'done'; dirty: boolean } | { kind: 'needsProcess' | 'interrupted' } | { kind: 'lost'; message: string };

/** After a file this quick, waiting for the main thread would be a good part of the next one's time. */
const QUICK_FILE_MS = 50;

/** A job that the thread was given ahead of its turn, and what it has said of it before that turn has begun here. */
interface JobAhead {
  readonly job: Job;
  readonly news: ((listener: WorkerListener) => void)[];
}

function recorder(news: JobAhead['news']): WorkerListener {
  return {
    onMessage: (message) => news.push((listener) => listener.onMessage(message)),
    onDeath: (how) => news.push((listener) => listener.onDeath(how)),
  };
}

/** One place for a worker. It runs a file at a time, and replaces its worker whenever that is lost or dirty. */
export class WorkerSlot {
  readonly #number: number;
  #thread: { readonly worker: WorkerHandle; setup?: WorkerSetup } | undefined;
  #running: { readonly worker: WorkerHandle; readonly tracker: JobTracker; end(ending: Ending): void } | undefined;
  #ahead: JobAhead | undefined;
  #wasQuick = false;

  constructor(number: number) {
    this.#number = number;
  }

  /** Starts the thread now, so that it boots while the main thread does other things. */
  warmUp(): void {
    this.#thread ??= { worker: new ThreadWorker() };
  }

  /**
   * Resolves to the tests that the job selected, if the file loaded. If the slot calls `takeNext` and gets a job, that
   * job must be the next one that it is asked to run.
   */
  async run(first: Job, context: BatchContext, takeNext?: () => Job | undefined): Promise<TestInfo[] | undefined> {
    const { file, iteration } = first;
    const at = context.now();
    context.emit({ type: 'fileStart', file, iteration, worker: this.#number, at });
    const tracker = new JobTracker(first, context);
    let inProcess = context.setup.settings.isolate === 'process';

    for (let job: Job | undefined = first; job; ) {
      const worker = inProcess ? this.#newProcess(context) : this.#readyThread(context);
      const early = this.#ahead?.job === job ? this.#ahead.news : undefined;
      const supervision = this.#supervise(worker, job, tracker, context);
      if (!early) worker.send({ type: 'job', job, stopReason: context.stopReason() });
      this.#sendAhead(worker, job === first && !inProcess && this.#wasQuick ? takeNext?.() : undefined);
      for (const tell of early ?? []) if (worker.listener) tell(worker.listener);
      const ending = await supervision;
      if (inProcess) context.terminate(worker);
      else if (ending.kind === 'done' ? ending.dirty : ending.kind !== 'needsProcess') this.retire(context);

      if (ending.kind === 'needsProcess') inProcess = true;
      else job = ending.kind === 'lost' ? tracker.workerLost(ending.message) : undefined;
      if (ending.kind === 'interrupted') tracker.interrupt();
    }
    tracker.finish();
    const duration = context.now() - at;
    this.#wasQuick = duration < QUICK_FILE_MS;
    context.emit({ type: 'fileEnd', file, iteration, worker: this.#number, at, duration });
    return tracker.tests;
  }

  /** Reads what the worker has sent, and gives it up if it is overdue. */
  watch(): void {
    this.#running?.worker.poll();
    const message = this.#running?.tracker.overdue();
    if (message) this.#running?.end({ kind: 'lost', message });
  }

  stop(reason: string): void {
    this.#running?.worker.send({ type: 'stop', reason });
  }

  interrupt(): void {
    this.#running?.worker.poll();
    this.#running?.end({ kind: 'interrupted' });
  }

  /** Reads what an idle thread has sent since its last file. */
  poll(): void {
    this.#thread?.worker.poll();
  }

  retire(context: Pick<BatchContext, 'terminate'>): void {
    if (this.#thread) context.terminate(this.#thread.worker);
    this.#thread = undefined;
  }

  #newProcess({ setup }: BatchContext): WorkerHandle {
    const worker = new ProcessWorker([]);
    worker.send({ type: 'setup', setup });
    return worker;
  }

  #readyThread(context: BatchContext): WorkerHandle {
    const { setup } = context;
    // A thread cannot be ended while a debugger holds on to it, so a process takes its place.
    if (setup.settings.inspectBrk && !(this.#thread?.worker instanceof ProcessWorker)) {
      this.retire(context);
      this.#thread = { worker: new ProcessWorker([]) };
    }
    this.#thread ??= { worker: new ThreadWorker() };
    if (this.#thread.setup !== setup) this.#thread.worker.send({ type: 'setup', setup });
    this.#thread.setup = setup;
    return this.#thread.worker;
  }

  #supervise(worker: WorkerHandle, job: Job, tracker: JobTracker, context: BatchContext): Promise<Ending> {
    return new Promise((resolve) => {
      const onStray = (message: FromWorker): void => {
        if (message.type === 'strayFailure')
          context.emit({
            type: 'lateFailure',
            test: message.entry,
            iteration: message.iteration,
            failure: message.failure,
          });
      };
      const replays = new Replays(worker, job, context);
      const end = (ending: Ending): void => {
        replays.endAll();
        this.#running = undefined;
        if (ending.kind !== 'done' || ending.dirty) this.#ahead = undefined;
        worker.listener = this.#ahead
          ? recorder(this.#ahead.news)
          : { onMessage: onStray, onDeath: () => this.#thread?.worker === worker && this.retire(context) };
        resolve(ending);
      };
      this.#running = { worker, tracker, end };
      worker.listener = {
        onMessage: (message) => {
          if (message.type === 'jobEnd') end({ kind: 'done', dirty: message.dirty });
          else if (message.type === 'needsProcess') end({ kind: 'needsProcess' });
          else if (message.type === 'strayFailure') onStray(message);
          else if (message.type === 'coverage' || message.type === 'imported' || message.type === 'unresolved')
            context.onUsage?.(job, message);
          else if (message.type === 'startReplay' || message.type === 'endReplay') replays.onRequest(message);
          // The inspector's address is needed now, and not in the report.
          else if (message.type === 'rawOutput' && context.setup.settings.inspectBrk)
            process.stderr.write(message.text);
          else tracker.onMessage(message);
        },
        onDeath: (how) => end({ kind: 'lost', message: tracker.describeDeath(how) }),
      };
    });
  }

  #sendAhead(worker: WorkerHandle, job: Job | undefined): void {
    this.#ahead = job && { job, news: [] };
    if (job) worker.send({ type: 'nextJob', job });
  }
}

import type { TestInfo } from '../../src/events.ts';
import type { FromWorker, Job, Usage, WorkerSetup } from '../protocol.ts';
import { FileJudge } from './file-judge.ts';
import type { EventSink } from './ledger.ts';
import { ProcessWorker } from './process-worker.ts';
import { Replays } from './replays.ts';
import { ThreadWorker } from './thread-worker.ts';
import type { WorkerHandle, WorkerListener } from './worker-handle.ts';

/** What all the lanes of one run share. */
export interface Shift extends EventSink {
  readonly setup: WorkerSetup;
  stopReason(): string | undefined;
  onUsage?(job: Job, usage: Usage): void;
  /** Kills a worker, and remembers to see it gone before the program ends. */
  dismiss(worker: WorkerHandle): void;
}

type Ending =
  { kind: 'done'; spent: boolean } | { kind: 'needsProcess' | 'interrupted' } | { kind: 'lost'; message: string };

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

/** One place for a worker. It runs a file at a time, and replaces its worker whenever that is lost or spent. */
export class Lane {
  readonly #number: number;
  #thread: { readonly worker: WorkerHandle; setup?: WorkerSetup } | undefined;
  #turn: { readonly worker: WorkerHandle; readonly judge: FileJudge; end(ending: Ending): void } | undefined;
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
   * Resolves to the tests that the job selected, if the file loaded. If the lane calls `takeNext` and gets a job, that
   * job must be the next one that it is asked to run.
   */
  async run(first: Job, shift: Shift, takeNext?: () => Job | undefined): Promise<TestInfo[] | undefined> {
    const { file, iteration } = first;
    const at = shift.now();
    shift.emit({ type: 'fileStart', file, iteration, worker: this.#number, at });
    const judge = new FileJudge(first, shift);
    let inProcess = shift.setup.settings.isolate === 'process';

    for (let job: Job | undefined = first; job; ) {
      const worker = inProcess ? this.#newProcess(shift) : this.#readyThread(shift);
      const early = this.#ahead?.job === job ? this.#ahead.news : undefined;
      const supervision = this.#supervise(worker, job, judge, shift);
      if (!early) worker.send({ type: 'job', job, stopReason: shift.stopReason() });
      this.#sendAhead(worker, job === first && !inProcess && this.#wasQuick ? takeNext?.() : undefined);
      for (const tell of early ?? []) if (worker.listener) tell(worker.listener);
      const ending = await supervision;
      if (inProcess) shift.dismiss(worker);
      else if (ending.kind === 'done' ? ending.spent : ending.kind !== 'needsProcess') this.retire(shift);

      if (ending.kind === 'needsProcess') inProcess = true;
      else job = ending.kind === 'lost' ? judge.workerLost(ending.message) : undefined;
      if (ending.kind === 'interrupted') judge.interrupt();
    }
    judge.finish();
    const duration = shift.now() - at;
    this.#wasQuick = duration < QUICK_FILE_MS;
    shift.emit({ type: 'fileEnd', file, iteration, worker: this.#number, at, duration });
    return judge.tests;
  }

  /** Reads what the worker has sent, and gives it up if it is overdue. */
  watch(): void {
    this.#turn?.worker.poll();
    const message = this.#turn?.judge.overdue();
    if (message) this.#turn?.end({ kind: 'lost', message });
  }

  stop(reason: string): void {
    this.#turn?.worker.send({ type: 'stop', reason });
  }

  interrupt(): void {
    this.#turn?.worker.poll();
    this.#turn?.end({ kind: 'interrupted' });
  }

  /** Reads what an idle thread has sent since its last file. */
  poll(): void {
    this.#thread?.worker.poll();
  }

  retire(shift: Pick<Shift, 'dismiss'>): void {
    if (this.#thread) shift.dismiss(this.#thread.worker);
    this.#thread = undefined;
  }

  #newProcess({ setup }: Shift): WorkerHandle {
    const worker = new ProcessWorker([]);
    worker.send({ type: 'setup', setup });
    return worker;
  }

  #readyThread(shift: Shift): WorkerHandle {
    const { setup } = shift;
    // A thread cannot be ended while a debugger holds on to it, so a process takes its place.
    if (setup.settings.inspectBrk && !(this.#thread?.worker instanceof ProcessWorker)) {
      this.retire(shift);
      this.#thread = { worker: new ProcessWorker([]) };
    }
    this.#thread ??= { worker: new ThreadWorker() };
    if (this.#thread.setup !== setup) this.#thread.worker.send({ type: 'setup', setup });
    this.#thread.setup = setup;
    return this.#thread.worker;
  }

  #supervise(worker: WorkerHandle, job: Job, judge: FileJudge, shift: Shift): Promise<Ending> {
    return new Promise((resolve) => {
      const onStray = (message: FromWorker): void => {
        if (message.type === 'strayFailure')
          shift.emit({
            type: 'lateFailure',
            test: message.entry,
            iteration: message.iteration,
            failure: message.failure,
          });
      };
      const replays = new Replays(worker, job, shift);
      const end = (ending: Ending): void => {
        replays.endAll();
        this.#turn = undefined;
        if (ending.kind !== 'done' || ending.spent) this.#ahead = undefined;
        worker.listener = this.#ahead
          ? recorder(this.#ahead.news)
          : { onMessage: onStray, onDeath: () => this.#thread?.worker === worker && this.retire(shift) };
        resolve(ending);
      };
      this.#turn = { worker, judge, end };
      worker.listener = {
        onMessage: (message) => {
          if (message.type === 'jobEnd') end({ kind: 'done', spent: message.spent });
          else if (message.type === 'needsProcess') end({ kind: 'needsProcess' });
          else if (message.type === 'strayFailure') onStray(message);
          else if (message.type === 'coverage' || message.type === 'imported' || message.type === 'unresolved')
            shift.onUsage?.(job, message);
          else if (message.type === 'startReplay' || message.type === 'endReplay') replays.onRequest(message);
          // The inspector's address is needed now, and not in the report.
          else if (message.type === 'rawOutput' && shift.setup.settings.inspectBrk) process.stderr.write(message.text);
          else judge.onMessage(message);
        },
        onDeath: (how) => end({ kind: 'lost', message: judge.describeDeath(how) }),
      };
    });
  }

  #sendAhead(worker: WorkerHandle, job: Job | undefined): void {
    this.#ahead = job && { job, news: [] };
    if (job) worker.send({ type: 'nextJob', job });
  }
}

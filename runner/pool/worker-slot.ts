import type { TestInfo } from '../../src/events.ts';
import { filesOf } from '../plan/groups.ts';
import { type FromWorker, type Job, keyOf, type Usage, type WorkerKind, type WorkerSetup } from '../protocol.ts';
import { fetchCounts } from './held-counts.ts';
import { JobTracker } from './job-tracker.ts';
import { Replays } from './replays.ts';
import type { EventSink } from './result-recorder.ts';
import type { WorkerHandle, WorkerListener } from './worker-handle.ts';
import type { Workers } from './workers.ts';

/** What all the slots of one batch share. */
export interface BatchContext extends EventSink {
  readonly setup: WorkerSetup;
  /** The kind of worker that the run's settings ask for. A file may ask for another. */
  readonly usualKind: WorkerKind;
  isInterrupted(): boolean;
  stopReason(): string | undefined;
  nextJobNumber(): number;
  /** Hears which tests of each file a job selected, in the order they ran. */
  onTests?(job: Job, tests: TestInfo[]): void;
  onUsage?(job: Job, usage: Usage): void;
}

type Ending =
  | { type: 'done'; dirty: boolean; unfinished: boolean | undefined }
  | { type: 'needsWorker'; kind: WorkerKind }
  | { type: 'interrupted' }
  | { type: 'lost'; message: string };

interface Occupant {
  readonly kind: WorkerKind;
  readonly worker: WorkerHandle;
  /** The one that it was sent last. */
  setup?: WorkerSetup;
  /** Its last job, if it has not sent the coverage up to there. */
  holdsCountsOf?: Job;
}

/** After a file this quick, waiting for the main thread would be a good part of the next one's time. */
const QUICK_FILE_MS = 50;

/** A job that the worker was given ahead of its turn, and what it has said of it before that turn has begun here. */
interface JobAhead {
  readonly job: Job;
  readonly occupant: Occupant;
  readonly news: ((listener: WorkerListener) => void)[];
}

function recordInto(news: JobAhead['news']): WorkerListener {
  return {
    onMessage: (message) => news.push((listener) => listener.onMessage(message)),
    onDeath: (how) => news.push((listener) => listener.onDeath(how)),
  };
}

function reportStray(message: FromWorker, sink: EventSink): void {
  if (message.type !== 'strayFailure') return;
  const { entry: test, iteration, failure } = message;
  sink.emit({ type: 'lateFailure', test, iteration, failure });
}

/** Runs one job at a time. It keeps a worker of each kind that its files ask for, and replaces one that is lost or dirty. */
export class WorkerSlot {
  readonly #index: number;
  readonly #workers: Workers;
  readonly #occupants = new Map<string, Occupant>();
  /** Neighbouring files mostly want the same kind, so this one is asked first. */
  #latest: Occupant | undefined;
  #running: { readonly worker: WorkerHandle; readonly tracker: JobTracker; end(ending: Ending): void } | undefined;
  #ahead: JobAhead | undefined;
  #wasQuick = false;

  constructor(index: number, workers: Workers) {
    this.#index = index;
    this.#workers = workers;
  }

  /** Starts a worker now, so that it boots while the main thread does other things. */
  warmUp(kind: WorkerKind): void {
    this.#occupantOf(kind);
  }

  /** If the slot calls `takeNext` and gets a job, that job must be the next one that it is asked to run. */
  async run(job: Job, context: BatchContext, takeNext?: () => Job | undefined): Promise<void> {
    const at = context.now();
    const tracker = new JobTracker(job, context, this.#index);
    await this.#follow(job, tracker, context, job.group ? undefined : takeNext);
    tracker.finish();
    this.#wasQuick = context.now() - at < QUICK_FILE_MS;
    const { tests } = tracker;
    if (tests)
      for (const file of tracker.files)
        context.onTests?.({ ...job, ...file }, job.group ? tests.filter((test) => test.file === file.file) : tests);
    for (const own of tracker.leftOut) if (!context.isInterrupted()) await this.run(own, context);
  }

  /** Takes the job through as many workers as it needs. */
  async #follow(
    first: Job,
    tracker: JobTracker,
    context: BatchContext,
    takeNext?: () => Job | undefined,
  ): Promise<void> {
    let early = this.#ahead;
    let kind = this.#latest?.setup === context.setup ? this.#latest.kind : context.usualKind;
    let next: Job | undefined;

    for (let job: Job | undefined = first; job; early = undefined) {
      const occupant = early?.occupant ?? this.#prepare(kind, context);
      const { worker } = occupant;
      const supervision = this.#supervise(occupant, job, tracker, context);
      if (!early) worker.send({ type: 'job', job, number: context.nextJobNumber(), stopReason: context.stopReason() });
      if (this.#wasQuick && !kind.singleUse) next ??= takeNext?.();
      this.#ahead = next && !kind.singleUse ? { job: next, occupant, news: [] } : undefined;
      if (this.#ahead) worker.send({ type: 'nextJob', job: this.#ahead.job, number: context.nextJobNumber() });
      for (const tell of early?.news ?? []) if (worker.listener) tell(worker.listener);

      const ending = await supervision;
      if (ending.type === 'needsWorker') {
        ({ kind } = ending);
        if (occupant.kind.singleUse) this.#retire(occupant);
        continue;
      }
      if (ending.type !== 'done' || ending.dirty || kind.singleUse) this.#retire(occupant);
      job = ending.type === 'lost' ? tracker.workerLost(job, ending.message) : tracker.takeSecondTry();
      if (ending.type === 'interrupted') tracker.interrupt();
      else job ??= tracker.takeFreshLoad(context.stopReason());
    }
  }

  /** Call after the slot's last job. Fetches the coverage that its workers have let add up. */
  async collectCounts(context: BatchContext): Promise<void> {
    for (const occupant of [...this.#occupants.values()]) {
      const { worker, holdsCountsOf: job } = occupant;
      occupant.holdsCountsOf = undefined;
      if (job && !(await fetchCounts(worker, (usage) => context.onUsage?.(job, usage)))) this.#retire(occupant);
    }
  }

  /** Reads what the worker has sent, and gives it up if it is overdue. */
  watch(): void {
    this.#running?.worker.poll();
    const message = this.#running?.tracker.overdue();
    if (message) this.#running?.end({ type: 'lost', message });
  }

  stop(reason: string): void {
    this.#running?.worker.send({ type: 'stop', reason });
  }

  interrupt(): void {
    this.#running?.worker.poll();
    this.#running?.end({ type: 'interrupted' });
  }

  /** Reads what idle workers have sent since their last file. */
  poll(): void {
    for (const { worker } of this.#occupants.values()) worker.poll();
  }

  /** Ends its workers, or only some of them. */
  retire(isChosen: (occupant: Readonly<Occupant>) => boolean = () => true): void {
    for (const occupant of this.#occupants.values()) if (isChosen(occupant)) this.#retire(occupant);
  }

  #retire(occupant: Occupant): void {
    const key = keyOf(occupant.kind);
    if (this.#occupants.get(key) !== occupant) return;
    this.#occupants.delete(key);
    if (this.#ahead?.occupant === occupant) this.#ahead = undefined;
    if (occupant.kind.singleUse) this.#latest = undefined;
    this.#workers.terminate(occupant.worker);
  }

  #occupantOf(kind: WorkerKind): Occupant {
    const known = this.#occupants.get(keyOf(kind));
    if (known) return known;
    const occupant = { kind, worker: this.#workers.start(kind) };
    occupant.worker.listener = { onMessage: () => {}, onDeath: () => this.#retire(occupant) };
    this.#occupants.set(keyOf(kind), occupant);
    return occupant;
  }

  #prepare(kind: WorkerKind, { setup }: BatchContext): Occupant {
    const occupant = this.#occupantOf(kind);
    if (occupant.setup !== setup) occupant.worker.send({ type: 'setup', setup, kind, slot: this.#index + 1 });
    occupant.setup = setup;
    this.#latest = occupant;
    return occupant;
  }

  #supervise(occupant: Occupant, job: Job, tracker: JobTracker, context: BatchContext): Promise<Ending> {
    const { worker, kind } = occupant;
    const { setup } = context;
    return new Promise((resolve) => {
      const replays = new Replays({ worker, kind, slot: this.#index + 1, job, setup }, this.#workers);
      const end = (ending: Ending): void => {
        replays.endAll();
        this.#running = undefined;
        if (ending.type !== 'done' || ending.dirty || ending.unfinished) this.#ahead = undefined;
        worker.listener = this.#ahead
          ? recordInto(this.#ahead.news)
          : { onMessage: (message) => reportStray(message, context), onDeath: () => this.#retire(occupant) };
        resolve(ending);
      };
      this.#running = { worker, tracker, end };
      worker.listener = {
        onMessage: (message) => {
          if (message.type === 'jobEnd') {
            occupant.holdsCountsOf = message.holdsCounts ? job : undefined;
            end({ type: 'done', dirty: message.dirty, unfinished: message.unfinished });
          } else if (message.type === 'needsWorker') end(message);
          else if (message.type === 'strayFailure') reportStray(message, context);
          else if (message.type === 'coverage') context.onUsage?.(job, message);
          // Whatever one file of a group imports may change how any other runs.
          else if (message.type === 'imported' || message.type === 'unresolved')
            for (const file of filesOf(job)) context.onUsage?.({ ...job, ...file }, message);
          else if (message.type === 'startReplay' || message.type === 'endReplay') replays.onRequest(message);
          // The inspector's address is needed now, and not in the report.
          else if (message.type === 'rawOutput' && setup.settings.inspectBrk) process.stderr.write(message.text);
          else tracker.onMessage(message);
        },
        onDeath: (how) => end({ type: 'lost', message: tracker.describeDeath(how) }),
      };
    });
  }
}

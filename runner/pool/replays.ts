import type { FromWorker, Job, ReplayNews, WorkerKind, WorkerSetup } from '../protocol.ts';
import type { WorkerHandle } from './worker-handle.ts';
import type { Workers } from './workers.ts';

type Request = Extract<FromWorker, { type: 'startReplay' | 'endReplay' }>;

/** The worker whose test is replayed, and what it was told. */
interface Original {
  readonly worker: WorkerHandle;
  readonly kind: WorkerKind;
  readonly slot: number;
  readonly setup: WorkerSetup;
  readonly job: Job;
}

/**
 * The children of one worker's death tests. The main thread starts them, because its folder and variables are still
 * those that the test began with, and because it can end them whatever becomes of the worker.
 */
export class Replays {
  readonly #children = new Map<number, WorkerHandle>();

  constructor(
    private readonly original: Original,
    private readonly workers: Workers,
  ) {}

  onRequest(request: Request): void {
    if (request.type === 'startReplay') this.#start(request.id, request.test, request.earlier);
    else this.#end(request.id);
  }

  endAll(): void {
    for (const id of this.#children.keys()) this.#end(id);
  }

  #start(id: number, test: string, earlierDeaths: Job['earlierDeaths']): void {
    const { worker, kind, slot, setup, job } = this.original;
    const child = this.workers.startProcess(kind.execArgv);
    const relay = (news: ReplayNews): void => worker.send({ type: 'replayNews', id, news });
    this.#children.set(id, child);
    child.listener = { onMessage: relay, onDeath: (how) => relay({ type: 'died', how, status: child.status }) };
    const settings = {
      ...setup.settings,
      listeners: [],
      inspectBrk: false,
      breakOnFailure: false,
      failFast: false,
      coverage: { ...setup.settings.coverage, enabled: false },
    };
    child.send({ type: 'setup', setup: { ...setup, settings, locations: false, reportsImports: false }, kind, slot });
    const replay = {
      ...job,
      only: [test],
      indexes: undefined,
      divided: undefined,
      resume: undefined,
      revisit: undefined,
      earlierDeaths,
    };
    if (job.group)
      replay.group = { ...job.group, run: job.group.run.map(({ path, file }) => ({ path, file, only: [test] })) };
    child.send({ type: 'job', job: replay, number: 1, stopReason: undefined });
  }

  #end(id: number): void {
    const child = this.#children.get(id);
    this.#children.delete(id);
    if (child) this.workers.terminate(child);
  }
}

import type { FromWorker, Job, ReplayNews, WorkerSetup } from '../protocol.ts';
import { ProcessWorker } from './process-worker.ts';
import type { WorkerHandle } from './worker-handle.ts';

type Request = Extract<FromWorker, { type: 'startReplay' | 'endReplay' }>;

/**
 * The children of one worker's death tests. The main thread starts them, because its folder and variables are still
 * those that the test began with, and because it can end them whatever becomes of the worker.
 */
export class Replays {
  readonly #children = new Map<number, ProcessWorker>();

  constructor(
    private readonly worker: WorkerHandle,
    private readonly job: Job,
    private readonly context: { readonly setup: WorkerSetup; terminate(worker: WorkerHandle): void },
  ) {}

  onRequest(request: Request): void {
    if (request.type === 'startReplay') this.#start(request.id, request.test, request.earlier);
    else this.#end(request.id);
  }

  endAll(): void {
    for (const id of this.#children.keys()) this.#end(id);
  }

  #start(id: number, test: string, earlierDeaths: Job['earlierDeaths']): void {
    const child = new ProcessWorker([]);
    const relay = (news: ReplayNews): void => this.worker.send({ type: 'replayNews', id, news });
    this.#children.set(id, child);
    child.listener = { onMessage: relay, onDeath: (how) => relay({ type: 'died', how, status: child.status }) };
    const { setup } = this.context;
    const settings = {
      ...setup.settings,
      listeners: [],
      inspectBrk: false,
      breakOnFailure: false,
      failFast: false,
      coverage: { ...setup.settings.coverage, enabled: false },
    };
    child.send({ type: 'setup', setup: { ...setup, settings, locations: false, reportsImports: false } });
    const { path, file, iteration, seed } = this.job;
    child.send({
      type: 'job',
      job: { path, file, iteration, seed, only: [test], earlierDeaths },
      stopReason: undefined,
    });
  }

  #end(id: number): void {
    const child = this.#children.get(id);
    this.#children.delete(id);
    if (child) this.context.terminate(child);
  }
}

import type { Answerer, WorkerKind } from '../protocol.ts';
import { OptimiserThreshold } from '../system/optimiser.ts';
import { killTrees } from '../system/process-tree.ts';
import { OrphanGuard } from './orphan-guard.ts';
import { ProcessWorker } from './process-worker.ts';
import { ThreadWorker } from './thread-worker.ts';
import type { WorkerHandle } from './worker-handle.ts';

/** How long killed workers get to go before they are taken to be stuck in a blocking call. */
const EXIT_WAIT = 1000;
const EXIT_CHECK_INTERVAL = 50;

/** Starts and ends the workers of one pool. */
export class Workers {
  /** That of the runner's process, which its threads share. */
  readonly optimiser = new OptimiserThreshold();
  /** Answers the workers' questions to the transform service. Between batches, only leftover work can ask. */
  answerer: Answerer | undefined;
  readonly #answer: Answerer = async (request) =>
    this.answerer?.(request) ?? { failure: { message: 'A module was imported after the run had ended.' } };
  readonly #orphans = new OrphanGuard();
  readonly #leaving = new Set<Promise<void>>();
  #anyThreadKilled = false;

  start({ pool, execArgv }: WorkerKind): WorkerHandle {
    if (pool === 'processes') return this.startProcess(execArgv);
    this.optimiser.restore();
    return new ThreadWorker(this.#answer);
  }

  startProcess(execArgv: readonly string[]): ProcessWorker {
    return new ProcessWorker(execArgv, this.#orphans, this.#answer);
  }

  /** Kills a worker, and remembers to see it gone before the program ends. */
  terminate(worker: WorkerHandle): void {
    if (worker instanceof ThreadWorker) {
      // One that had no job has started nothing, and cannot be stuck.
      if (!worker.wasUsed) return void worker.kill();
      this.#anyThreadKilled = true;
    }
    const leaving: Promise<void> = worker.kill().then(() => void this.#leaving.delete(leaving));
    this.#leaving.add(leaving);
  }

  /** Ends what killed workers have left behind. Resolves to false if a thread is stuck, which would block `exit`. */
  async allGone(): Promise<boolean> {
    const gone = Promise.all(this.#leaving).then(() => true);
    // A thread inside `execSync` goes only when its child does.
    for (let waited = 0; waited < EXIT_WAIT; waited += EXIT_CHECK_INTERVAL) {
      if (this.#anyThreadKilled) killTrees([process.pid]);
      if (await Promise.race([gone, new Promise((resolve) => setTimeout(resolve, EXIT_CHECK_INTERVAL))])) return true;
    }
    // A process that is slow to go holds nothing up.
    return !this.#anyThreadKilled;
  }
}

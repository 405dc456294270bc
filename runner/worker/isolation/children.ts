import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import threads, { type Worker, type WorkerOptions } from 'node:worker_threads';
import { distDir } from '../../system/install.ts';
import { killTrees } from '../../system/process-tree.ts';

const LOAD_TYPESCRIPT = ['--import', pathToFileURL(join(distDir, 'register-tsx.mjs')).href];

/** The processes and threads that tests start. They load TypeScript, and they end with the file. */
export class ChildWatch {
  readonly #processes = new Set<ChildProcess>();
  readonly #threads = new Set<Worker>();
  #paused = false;

  constructor() {
    subscribe('child_process', (message) => {
      const child = (message as { process: ChildProcess }).process;
      if (this.#paused) return;
      this.#processes.add(child);
      child.once('exit', () => this.#processes.delete(child));
    });
    // `fork` passes these on.
    process.execArgv.push(...LOAD_TYPESCRIPT);

    const watch = this;
    threads.Worker = class Worker extends threads.Worker {
      constructor(script: string | URL, options: WorkerOptions = {}) {
        const given = options.execArgv;
        const loadsTypeScript = !watch.#paused && (given === undefined || /\.[cm]?tsx?$/.test(String(script)));
        super(script, loadsTypeScript ? { ...options, execArgv: [...LOAD_TYPESCRIPT, ...(given ?? [])] } : options);
        if (watch.#paused) return;
        watch.#threads.add(this);
        this.once('exit', () => watch.#threads.delete(this));
      }
    };
  }

  /** Runs the runner's own work, whose children are not a test's. */
  ignoring<T>(work: () => T): T {
    const before = this.#paused;
    this.#paused = true;
    try {
      return work();
    } finally {
      this.#paused = before;
    }
  }

  /** Returns whether any was still running. */
  endAll(): boolean {
    const pids = [...this.#processes].flatMap(({ pid }) => pid ?? []);
    const anyRunning = pids.length > 0 || this.#threads.size > 0;
    if (pids.length > 0) killTrees(pids);
    for (const thread of this.#threads) void thread.terminate();
    this.#processes.clear();
    this.#threads.clear();
    return anyRunning;
  }
}

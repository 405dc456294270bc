import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { MESSAGE_DESCRIPTOR, type ToWorker } from '../protocol.ts';
import { distDir, requireOwn } from '../system/install.ts';
import { killTrees } from '../system/process-tree.ts';
import { createMessageDecoder, type WorkerHandle, type WorkerListener } from './worker-handle.ts';

/** How much of what a process writes past `process.stdout`, as an addon or a crash does, is kept. */
const MAX_RAW_OUTPUT = 1_000_000;
/** A child of the dead process may hold its pipes open. */
const WAIT_FOR_PIPES = 200;

export class ProcessWorker implements WorkerHandle {
  listener: WorkerListener | undefined;
  /** How the process ended, once it has. */
  status: { code: number | null; signal: string | null } | undefined;
  readonly #child: ChildProcess;
  readonly #gone: Promise<void>;
  #rawOutput = 0;
  #outOfMemory = false;

  constructor(nodeFlags: readonly string[]) {
    const { spawn } = requireOwn('node:child_process') as typeof import('node:child_process');
    const child = spawn(process.execPath, [...nodeFlags, join(distDir, 'process.cjs')], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'ipc'],
      // In a group of its own: Ctrl-C is the runner's to handle, and the group can be killed as one.
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    this.#child = child;
    const decode = createMessageDecoder((message) => this.listener?.onMessage(message));
    (child.stdio[MESSAGE_DESCRIPTOR] as Readable | undefined)?.on('data', decode);
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream]?.setEncoding('utf8').on('data', (text: string) => this.#onRawOutput(stream, text));

    this.#gone = new Promise((resolve) => {
      const died = (how: string): void => {
        const { listener } = this;
        this.listener = undefined;
        listener?.onDeath(this.#outOfMemory ? 'ran out of memory' : how);
        resolve();
      };
      child.on('error', (error) => child.pid === undefined && died(`could not be started (${error.message})`));
      child.once('exit', (code, signal) => {
        this.status = { code, signal };
        const report = (): void => died(signal ? `was killed by ${signal}` : `exited with code ${code}`);
        this.#killGroup();
        const timer = setTimeout(report, WAIT_FOR_PIPES);
        child.once('close', () => {
          clearTimeout(timer);
          report();
        });
      });
    });
  }

  send(message: ToWorker): void {
    if (this.#child.connected) this.#child.send(message);
  }

  poll(): void {}

  kill(): Promise<void> {
    this.listener = undefined;
    const { pid, exitCode, signalCode } = this.#child;
    if (pid !== undefined && exitCode === null && signalCode === null) killTrees([pid]);
    return this.#gone;
  }

  #killGroup(): void {
    try {
      if (this.#child.pid !== undefined && process.platform !== 'win32') process.kill(-this.#child.pid, 'SIGKILL');
    } catch {
      // The group is empty.
    }
  }

  #onRawOutput(stream: 'stdout' | 'stderr', text: string): void {
    this.#outOfMemory ||= text.includes('JavaScript heap out of memory');
    this.#rawOutput += text.length;
    if (this.#rawOutput <= MAX_RAW_OUTPUT) this.listener?.onMessage({ type: 'rawOutput', stream, text });
  }
}

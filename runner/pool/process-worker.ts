import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import {
  type Answerer,
  DESCRIPTORS,
  type FromWorker,
  LENGTH_BYTES,
  type ProcessStart,
  type ToWorker,
} from '../protocol.ts';
import { distDir, requireOwn } from '../system/install.ts';
import type { TransformAnswer } from '../system/pipeline.ts';
import { killTrees } from '../system/process-tree.ts';
import { changesBetween } from '../system/surroundings.ts';
import { inheritedFlags, isReadAtStart } from './node-flags.ts';
import type { OrphanGuard } from './orphan-guard.ts';
import { createMessageDecoder, surroundings, type WorkerHandle, type WorkerListener } from './worker-handle.ts';

/** How much of what a process writes past `process.stdout`, as an addon or a crash does, is kept for each file. */
const MAX_RAW_OUTPUT = 1_000_000;
/** A child of the dead process may hold its pipes open. */
const WAIT_FOR_PIPES = 200;

export class ProcessWorker implements WorkerHandle {
  listener: WorkerListener | undefined;
  /** How the process ended, once it has. */
  status: { code: number | null; signal: string | null } | undefined;
  readonly #child: ChildProcess;
  readonly #gone: Promise<void>;
  readonly #variables = { ...process.env };
  /** Set with the first message: until then the process boots, and the configuration may still change them. */
  #surroundings: string | undefined;
  /** The end of a job and what follows it, while they wait for the job's raw output. */
  #held: FromWorker[] | undefined;
  #isBusy = false;
  #rawOutput = 0;
  #outOfMemory = false;

  constructor(execArgv: readonly string[], orphans: OrphanGuard, answer: Answerer) {
    const { spawn } = requireOwn('node:child_process') as typeof import('node:child_process');
    const flags = [...inheritedFlags(process.execArgv), ...execArgv];
    const child = spawn(process.execPath, [...flags, join(distDir, 'process.cjs')], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe', 'pipe'],
      // In a group of its own: Ctrl-C is the runner's to handle, and the group can be killed as one.
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    this.#child = child;
    const forget = child.pid === undefined ? undefined : orphans.add(child.pid);
    const decode = createMessageDecoder((message) => {
      if (message.type !== 'ask') this.#onMessage(message);
      else void answer(message.request).then((reply) => this.#write(reply, DESCRIPTORS.answers));
    });
    (child.stdio?.[DESCRIPTORS.fromWorker] as Readable | undefined)?.on('data', decode);
    // Writing fails only when the process has ended, which its exit reports.
    for (const descriptor of [DESCRIPTORS.toWorker, DESCRIPTORS.answers])
      child.stdio?.at(descriptor)?.on('error', () => {});
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream]?.setEncoding('utf8').on('data', (text: string) => this.#onRawOutput(stream, text));

    this.#gone = new Promise((resolve) => {
      const died = (how: string): void => {
        this.#release();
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
        forget?.();
        const timer = setTimeout(report, WAIT_FOR_PIPES);
        child.once('close', () => {
          clearTimeout(timer);
          report();
        });
      });
    });
  }

  isOutdated(): boolean {
    if (this.#surroundings !== undefined) return this.#surroundings !== surroundings();
    return Object.keys(changesBetween(this.#variables, process.env)).some(isReadAtStart);
  }

  send(message: ToWorker): void {
    if (this.#surroundings === undefined) {
      this.#surroundings = surroundings();
      this.#write({ changes: changesBetween(this.#variables, process.env), folder: process.cwd() });
    }
    this.#isBusy ||= message.type === 'job';
    this.#write(message);
  }

  poll(): void {}

  kill(): Promise<void> {
    this.listener = undefined;
    const { pid } = this.#child;
    if (pid === undefined || this.status) return this.#gone;
    // After a job the worker has ended the children that left its group, so the search for them can be spared.
    if (this.#isBusy || process.platform === 'win32') killTrees([pid]);
    else this.#killGroup();
    return this.#gone;
  }

  /** As V8 serialises it, so that a process gets the very values that a thread would. */
  #write(message: ToWorker | ProcessStart | TransformAnswer, descriptor: number = DESCRIPTORS.toWorker): void {
    const bytes = (requireOwn('node:v8') as typeof import('node:v8')).serialize(message);
    const framed = Buffer.concat([Buffer.alloc(LENGTH_BYTES), bytes]);
    framed.writeUInt32BE(bytes.length);
    (this.#child.stdio?.[descriptor] as Writable | undefined)?.write(framed);
  }

  #onMessage(message: FromWorker): void {
    this.#isBusy = message.type !== 'jobEnd' && message.type !== 'needsWorker';
    // Raw output comes through other pipes, which may be read later in this turn of the loop.
    if (message.type === 'jobEnd' && !this.#held) {
      this.#held = [];
      setImmediate(() => this.#release());
    }
    if (this.#held) this.#held.push(message);
    else this.listener?.onMessage(message);
  }

  #release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    this.#rawOutput = 0;
    for (const message of held) this.listener?.onMessage(message);
  }

  #killGroup(): void {
    try {
      if (this.#child.pid !== undefined && process.platform !== 'win32') process.kill(-this.#child.pid, 'SIGKILL');
    } catch {
      // The group is empty.
    }
  }

  #onRawOutput(stream: 'stdout' | 'stderr', text: string): void {
    this.#outOfMemory = text.includes('JavaScript heap out of memory') || (this.#outOfMemory && this.#rawOutput > 0);
    this.#rawOutput += text.length;
    if (this.#rawOutput <= MAX_RAW_OUTPUT) this.listener?.onMessage({ type: 'rawOutput', stream, text });
  }
}

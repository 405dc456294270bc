import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { distDir } from '../system/install.ts';
import { displayPath } from '../system/paths.ts';
import type { TransformRequest } from '../system/pipeline.ts';
import { killTrees } from '../system/process-tree.ts';
import { PROGRESS_DESCRIPTOR, type Reply } from './messages.ts';

const KEPT_PROGRESS = 1000;

/** The main thread's hold on the process in which the project's tools run. It takes one request at a time. */
export class ServiceProcess {
  isAlive = true;
  /** Every input that it has reported. */
  readonly inputs: Reply['inputs'][number][] = [];
  readonly #child: ChildProcess;
  readonly #killAtExit = (): void => this.end();
  #progress = '';
  #settle: ((outcome: Reply | string) => void) | undefined;

  constructor(folder: string, variables: NodeJS.ProcessEnv) {
    // What a tool prints is no part of a report, which may be on stdout.
    this.#child = spawn(process.execPath, [join(distDir, 'transform-service.cjs')], {
      cwd: folder,
      env: variables,
      stdio: ['ignore', 2, 2, 'ipc', 'pipe'],
      serialization: 'advanced',
      windowsHide: true,
    });
    const progress = this.#child.stdio?.[PROGRESS_DESCRIPTOR] as Socket | undefined;
    progress?.setEncoding('utf8').on('data', (text: string) => {
      this.#progress = (this.#progress + text).slice(-KEPT_PROGRESS);
    });
    const died = (how: string): void => {
      this.isAlive = false;
      process.off('exit', this.#killAtExit);
      this.#settle?.(how);
    };
    this.#child.on('message', (reply: Reply) => this.#settle?.(reply));
    this.#child.on('error', (error) => died(`could not be run (${error.message})`));
    this.#child.on('close', (code, signal) => died(`ended its process with ${signal ?? `code ${code}`}`));
    process.on('exit', this.#killAtExit);
    // Idle, it must not keep the program alive.
    for (const handle of [this.#child.channel, progress]) handle?.unref();
  }

  /** A tool that hangs or ends the process gives a failure, and the process is then of no more use. */
  async ask(request: TransformRequest, timeout: number): Promise<Reply> {
    const late = `did not finish within ${timeout} ms. If it needs longer, raise --transform-timeout`;
    const timer = timeout > 0 ? setTimeout(() => this.#settle?.(late), timeout) : undefined;
    this.#child.ref();
    const outcome = await new Promise<Reply | string>((resolve) => {
      this.#settle = resolve;
      this.#child.send(request);
    });
    clearTimeout(timer);
    this.#child.unref();
    if (typeof outcome !== 'string') {
      this.inputs.push(...outcome.inputs);
      return outcome;
    }
    this.end();
    const { question, pipeline } = request;
    const tool = this.#progress.split('\n').at(-2) ?? 'The transform service';
    const subject = 'subject' in question ? `, given ${displayPath(pipeline.folder, question.subject.path)},` : '';
    return { type: 'reply', failure: { message: `${tool}${subject} ${outcome}.` }, inputs: [], isUntraceable: false };
  }

  end(): void {
    const { pid } = this.#child;
    if (this.isAlive && pid !== undefined) killTrees([pid]);
    this.isAlive = false;
  }
}

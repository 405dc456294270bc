import type { ChildProcess } from 'node:child_process';
import { requireOwn } from '../system/install.ts';

/** Keeps the last line that it has read, and kills those process groups when its input ends. */
const SCRIPT = 'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups';

/**
 * Kills the worker processes if the runner itself is killed. A worker in an endless loop would never notice, and a
 * shell costs far less than a watchdog thread in each. Windows needs none: there Node's children end with it.
 */
export class OrphanGuard {
  readonly #groups = new Set<number>();
  #shell: ChildProcess | undefined;

  /** Guards the group that the process leads, until the result is called. */
  add(pid: number): () => void {
    this.#groups.add(pid);
    this.#tell();
    return () => void (this.#groups.delete(pid) && this.#tell());
  }

  #tell(): void {
    if (process.platform === 'win32') return;
    this.#shell ??= this.#start();
    this.#shell.stdin?.write(`${[...this.#groups].map((pid) => -pid).join(' ')}\n`);
  }

  #start(): ChildProcess {
    const { spawn } = requireOwn('node:child_process') as typeof import('node:child_process');
    const shell = spawn('/bin/sh', ['-c', SCRIPT], { stdio: ['pipe', 'ignore', 'ignore'], detached: true, env: {} });
    // On a system with no shell, the workers that are not stuck still end by themselves.
    shell.on('error', () => {}).stdin?.on('error', () => {});
    shell.unref();
    return shell;
  }
}

import { spawn } from 'node:child_process';
import type { Interruption } from '../../run/interruption.ts';
import { killTrees } from '../../system/process-tree.ts';

/** How much of a child's output is kept, to show why it failed. */
const KEPT_CHARACTERS = 4000;
/** A process that the tests left behind may hold the pipes open for ever. */
const PIPE_WAIT_MS = 500;

export interface ChildOutcome {
  /** Undefined if a signal ended it, or it did not start. */
  readonly exitCode: number | undefined;
  readonly duration: number;
  /** The end of what it printed. */
  readonly output: string;
}

/** Runs Node to its end, without a terminal or any input. */
export function runNode(
  args: readonly string[],
  options: { cwd: string; env: NodeJS.ProcessEnv },
  interruption: Interruption,
): Promise<ChildOutcome> {
  const started = performance.now();
  const child = spawn(process.execPath, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const stopListening = interruption.onSignal(() => killTrees([process.pid]));
  let output = '';
  let duration = 0;
  const keep = (text: string): void => {
    output = (output + text).slice(-KEPT_CHARACTERS);
  };
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', keep);
  return new Promise((resolve) => {
    const end = (): void => {
      stopListening();
      resolve({ exitCode: child.exitCode ?? undefined, duration, output });
    };
    child.on('close', end);
    child.on('error', ({ message }) => keep(message));
    child.on('exit', () => {
      duration = performance.now() - started;
      setTimeout(end, PIPE_WAIT_MS).unref();
    });
  });
}

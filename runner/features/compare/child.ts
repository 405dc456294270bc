import { spawn } from 'node:child_process';
import type { Interruption } from '../../run/interruption.ts';
import { killTrees } from '../../system/process-tree.ts';

/** How much of a child's output is kept, to show why it failed. */
const KEPT_CHARACTERS = 4000;
/** A process that the tests left behind may hold the pipes open for ever. */
const PIPE_WAIT_MS = 500;
const POLL_MS = 100;

export interface ChildOutcome {
  /** Undefined if a signal ended it, or it did not start. */
  readonly exitCode: number | undefined;
  readonly duration: number;
  /** The end of what it printed. */
  readonly output: string;
  /** It was ended because it went on after its work was done. That wait is not in `duration`. */
  readonly lingered: boolean;
}

/** For a program that a server or a timer may keep from exiting. */
export interface LingerLimit {
  isDone(): boolean;
  /** How long it may go on from then. */
  readonly ms: number;
}

/** Calls `onOverrun` with the time at which the work was done. The result stops the watch. */
function watchLingering({ isDone, ms }: LingerLimit, onOverrun: (doneAt: number) => void): () => void {
  let doneAt: number | undefined;
  const timer = setInterval(() => {
    if (doneAt === undefined && isDone()) doneAt = performance.now();
    if (doneAt !== undefined && performance.now() - doneAt > ms) onOverrun(doneAt);
  }, POLL_MS).unref();
  return () => clearInterval(timer);
}

/** Runs Node to its end, without a terminal or any input. */
export function runNode(
  args: readonly string[],
  options: { cwd: string; env: NodeJS.ProcessEnv },
  interruption: Interruption,
  limit?: LingerLimit,
): Promise<ChildOutcome> {
  const started = performance.now();
  const child = spawn(process.execPath, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const stopListening = interruption.onSignal(() => killTrees([process.pid]));
  let output = '';
  let duration = 0;
  let lingeredSince: number | undefined;
  const stopWatching =
    limit &&
    watchLingering(limit, (doneAt) => {
      lingeredSince = doneAt;
      if (child.pid !== undefined) killTrees([child.pid]);
    });
  const keep = (text: string): void => {
    output = (output + text).slice(-KEPT_CHARACTERS);
  };
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', keep);
  return new Promise((resolve) => {
    const end = (): void => {
      stopListening();
      resolve({ exitCode: child.exitCode ?? undefined, duration, output, lingered: lingeredSince !== undefined });
    };
    child.on('close', end);
    child.on('error', ({ message }) => keep(message));
    child.on('exit', () => {
      stopWatching?.();
      duration = (lingeredSince ?? performance.now()) - started;
      setTimeout(end, PIPE_WAIT_MS).unref();
    });
  });
}

import threads from 'node:worker_threads';
import { currentScope } from '../../../src/scope/context.ts';
import { FatalFailure, recordFailure } from '../../../src/scope/failure.ts';
import type { Scope } from '../../../src/scope/scope.ts';
import { executorOf } from '../../../src/suite/step-executor.ts';
import { recordStrayError } from '../../../src/suite/stray-errors.ts';
import { guardTimeZone, PROCESS_CURE } from './time-zone.ts';

const guards: [event: string, listener: (thrown: unknown) => void][] = [];
let isReleased = false;

/** Lets the process exit and crash, for the statement of a death test. */
export function releaseProcess(): void {
  isReleased = true;
  for (const [event, listener] of guards) process.off(event, listener);
}

/** Recorded before it is thrown, so that no `catch` can hide it. */
function refuse(problem: string): never {
  recordFailure(problem, { fatal: true });
  throw new FatalFailure(problem);
}

function refuseExit(call: string): never {
  refuse(
    `${call} was called, which would have ended the run.\nIf the code is meant to exit, test it with expectExit().`,
  );
}

/** Errors that nobody catches fail the test that started the work, unless that very test listens for them. */
function catchStrayErrors(): void {
  const ownerOf = new WeakMap<object, Scope | undefined>();
  const listen = (event: 'uncaughtException' | 'unhandledRejection', origin: 'exception' | 'rejection'): void => {
    const onError = (thrown: unknown): void => {
      const scope = currentScope();
      const listeners = process.listeners(event as 'uncaughtException');
      if (scope?.kind === 'test' && listeners.some((listener) => ownerOf.get(listener) === scope)) return;
      if (!recordStrayError(thrown, origin)) throw thrown;
    };
    // First, because a `once` listener has gone by the time that later ones run.
    process.prependListener(event as 'uncaughtException', onError);
    guards.push([event, onError]);
  };
  listen('uncaughtException', 'exception');
  listen('unhandledRejection', 'rejection');
  // Its test has already failed.
  process.on('rejectionHandled', () => {});
  process.on('newListener' as 'message', (_event, listener) => void ownerOf.set(listener as object, currentScope()));
}

/** What a thread cannot do gets a message that names the cure. */
function guardThread(): void {
  process.chdir = () => refuse(`process.chdir() does not work in a worker thread.\n${PROCESS_CURE}`);
  guardTimeZone();
  process.abort = () => refuseExit('process.abort()');
  const kill = process.kill.bind(process);
  process.kill = (pid, signal = 'SIGTERM') => {
    if (pid !== process.pid || signal === 0) return kill(pid, signal);
    return refuse(`process.kill(process.pid, '${signal}') would have signalled the whole run.\n${PROCESS_CURE}`);
  };
  // Code that starts itself as a worker asks these, and must get the answers of a main thread.
  Object.assign(threads, { isMainThread: true, parentPort: null, workerData: null });
}

export function guardProcess(kind: 'thread' | 'process'): void {
  const { exit } = process;
  process.exit = (code) => {
    // Node itself ends a crashed thread through here, when a test has removed the listeners that catch errors.
    const hasCrashed = (process as { _exiting?: boolean })._exiting;
    if (isReleased || hasCrashed) exit.call(process, code ?? process.exitCode);
    executorOf(currentScope())?.giveUpSoon();
    return refuseExit(`process.exit(${code ?? ''})`);
  };
  catchStrayErrors();
  if (kind === 'thread') guardThread();
}

import Module from 'node:module';
import { resolve } from 'node:path';
import { fail } from '../../../src/assert/test-state.ts';
import { currentScope, runInContext } from '../../../src/scope/context.ts';
import { type Host, STANDALONE_HOST } from '../../../src/scope/host.ts';
import { recordStrayError } from '../../../src/suite/stray-errors.ts';
import { splitLines } from '../../loader/compile/edits.ts';
import { userFrames } from '../../loader/compile/stack-traces.ts';
import type { Settings } from '../../settings/settings.ts';
import { readText } from '../../system/text.ts';

/** Runs the runner's own work, whose output and errors are no environment's. */
export function outsideScopes(work: () => void): void {
  runInContext({ scope: undefined }, work);
}

function sourceLines(path: string): string[] | undefined {
  try {
    return splitLines(readText(path));
  } catch {
    return undefined;
  }
}

/** What an environment prints becomes events, so that it cannot break a report on stdout. */
function divertOutput(name: 'stdout' | 'stderr'): () => void {
  const stream = process[name];
  const { write } = stream;
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const scope = currentScope();
    if (!scope) return Reflect.apply(write, stream, [chunk, ...rest]);
    scope.sink.output(name, typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
  return () => {
    stream.write = write;
  };
}

function catchStrayErrors(event: 'uncaughtException' | 'unhandledRejection'): () => void {
  const onError = (thrown: unknown): void => {
    if (!recordStrayError(thrown, event === 'uncaughtException' ? 'exception' : 'rejection')) throw thrown;
  };
  process.on(event as 'uncaughtException', onError);
  return () => process.off(event, onError);
}

/** An exit would leave the other environments up, and the reports unwritten. */
function refuseExit(): () => void {
  const { exit } = process;
  process.exit = (code) => {
    if (!currentScope()) return exit.call(process, code ?? process.exitCode);
    return fail(`process.exit(${code ?? ''}) was called in an environment, which would have ended the run.`);
  };
  return () => {
    process.exit = exit;
  };
}

/** Lets assertions, mocks and `skip()` work in the main thread. */
export function mainThreadHost({ root, mockVerbose, debugging }: Settings, provided: Host['provided']): Host {
  return {
    ...STANDALONE_HOST,
    userFrames: (stack) => userFrames(stack, root),
    sourceLines: (file) => sourceLines(resolve(root, file)),
    syncBuiltinExports: () => Module.syncBuiltinESMExports(),
    mockVerbose,
    debugging,
    provided,
  };
}

/** Leads exits, output and stray errors to the environment that caused them. The result ends that. */
export function guardMainThread(): () => void {
  const undoers = [
    refuseExit(),
    divertOutput('stdout'),
    divertOutput('stderr'),
    catchStrayErrors('uncaughtException'),
    catchStrayErrors('unhandledRejection'),
  ];
  return () => {
    for (const undo of undoers) undo();
  };
}

import Module from 'node:module';
import { resolve, sep } from 'node:path';
import type { Host } from '../../../src/scope/host.ts';
import { splitLines } from '../../loader/compile/edits.ts';
import { userFrames } from '../../loader/compile/stack-traces.ts';
import { mkdirSync, mkdtempSync, realpath, rmSync } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import { breakAtFailure } from '../debugging/break-at-failure.ts';
import { createProvider } from '../environments/provided-data.ts';
import type { WorkerRuntime } from '../runtime.ts';

function sourceLines({ loader }: WorkerRuntime, path: string): string[] | undefined {
  try {
    return splitLines(loader.compiler.peek(path)?.source ?? readText(path));
  } catch {
    return undefined;
  }
}

function makeTempDir(tempRoot: string): { path: string; remove(): void } {
  mkdirSync(tempRoot, { recursive: true, mode: 0o700 });
  const path = realpath(mkdtempSync(`${tempRoot}${sep}`));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 2 }) };
}

/** What the kernel may ask of the worker while one file runs. */
export function createHost(runtime: WorkerRuntime, death: Host['death']): Host {
  const { settings, setUpResult, tempRoot } = runtime.setup;
  const { root } = settings;
  return {
    userFrames: (stack) => userFrames(stack, root),
    sourceLines: (file) => sourceLines(runtime, resolve(root, file)),
    syncBuiltinExports: () => Module.syncBuiltinESMExports(),
    makeTempDir: () => makeTempDir(tempRoot),
    onStall: (callback, timeOut) => runtime.isolation.eventLoop.onStall(callback, timeOut),
    modules: (caller) => runtime.modules(caller),
    mockVerbose: settings.mockVerbose,
    defaultStrictness: settings.defaultStrictness ?? 'naggy',
    breakOnFailure: settings.breakOnFailure ? (failure) => breakAtFailure(failure, root) : undefined,
    debugging: settings.debugging,
    provided: createProvider(setUpResult, settings.environments.length > 0),
    death,
  };
}

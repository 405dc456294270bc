import type { Failure, StackFrame } from '../events.ts';
import type { DeathChild, DeathParent } from './death-host.ts';
import type { ModuleHost } from './module-host.ts';

export type MockVerbosity = 'info' | 'warning' | 'error';
export type Strictness = 'nice' | 'naggy' | 'strict';

export interface ProvidedData {
  readonly data: unknown;
  /** False while the environments are not set up, as when tests are only listed. */
  readonly isComplete: boolean;
}

/** What the kernel needs from whoever runs it. Each scope has one, and `currentHost()` finds it. */
export interface Host {
  /** The user's frames in an error's `stack` text, innermost first. */
  userFrames(stack: string): StackFrame[];
  /** The lines of a file that `userFrames` named. */
  sourceLines(file: string): readonly string[] | undefined;
  /** Makes named imports of Node's built-in modules see a method that was just replaced or put back. */
  syncBuiltinExports(): void;
  makeTempDir(): { path: string; remove(): void };
  /**
   * Calls back when the event loop has nothing left to wait for. The result cancels that.
   * With `timeOut`, that timer does not count, and any other does: also an interval that does not hold the loop.
   */
  onStall(callback: () => void, timeOut?: object): () => void;
  /** The running file's modules. `caller` names the function that needs them, for the error if no file runs. */
  modules(caller: string): ModuleHost;
  readonly mockVerbose: MockVerbosity;
  /** The strictness of `mock()` and `mockFn()`. */
  readonly defaultStrictness: Strictness;
  /** Hears each failure that reaches a scope, under `--break-on-failure`. */
  readonly breakOnFailure?: (failure: Failure) => void;
  /** A debugger may hold a test for any time, so nothing times out. */
  readonly debugging: boolean;
  provided(): ProvidedData;
  readonly death?: DeathParent | DeathChild;
}

/** Serves code that no runner has started, such as a plain script. */
export const STANDALONE_HOST: Host = {
  userFrames: () => [],
  sourceLines: () => undefined,
  syncBuiltinExports: () => {},
  makeTempDir: () => {
    throw new Error('tmpDir() needs a running test. Run this file with "tmock run".');
  },
  onStall: () => () => {},
  modules: (caller) => {
    throw new Error(`${caller} needs a running test file. Run this file with "tmock run".`);
  },
  mockVerbose: 'warning',
  defaultStrictness: 'naggy',
  debugging: false,
  provided: () => ({ data: {}, isComplete: true }),
};

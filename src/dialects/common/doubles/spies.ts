import { evaluate } from 'fresh:@vitest/spy';
import type * as Library from '@vitest/spy';
import { atFileEnd, runningFile } from '../file.ts';
import { currentHost, perFile } from '../kernel.ts';
import type { SpyLibrary } from '../rules.ts';

interface Spies {
  /** Every spy of the file, with the library's `mockReset`, whatever has been put in its place since. */
  readonly resets: Map<Library.Mock, () => unknown>;
  /** What takes off those that `restoreAllMocks` has not, oldest first. */
  readonly inPlace: (() => unknown)[];
}

/** The library never lets go of a mock, and counts calls for ever, so each file has a copy of its own. */
export const spyLibrary: () => SpyLibrary = perFile(() => runningFile()?.rules.spyLibrary?.() ?? evaluate());

const spies = perFile((): Spies => ({ resets: new Map(), inPlace: [] }));

const replacements = perFile(() => {
  atFileEnd(restoreReplacements);
  return new Set<() => void>();
});

function restoreReplacements(): void {
  for (const restore of [...replacements()].reverse()) restore();
}

/** Runs `undo` once: when the result is called, when all mocks are restored, or when the file ends. */
export function restoredWithMocks(undo: () => void): () => void {
  const restore = (): void => {
    if (replacements().delete(restore)) undo();
  };
  replacements().add(restore);
  return restore;
}

export const fn = ((implementation?: Library.Procedure) => spyLibrary().fn(implementation)) as typeof Library.fn;

export const spyOn = ((...args: unknown[]) => {
  const mock: Library.Mock = Reflect.apply(spyLibrary().spyOn, undefined, args);
  const { resets, inPlace } = spies();
  if (resets.has(mock)) return mock;
  resets.set(mock, mock.mockReset);
  inPlace.push(mock.mockRestore);
  return mock;
}) as typeof Library.spyOn;

export function clearAllMocks(): void {
  spyLibrary().clearAllMocks();
}

export function resetAllMocks(): void {
  spyLibrary().resetAllMocks();
}

export function restoreAllMocks(): void {
  spyLibrary().restoreAllMocks();
  spies().inPlace.length = 0;
  restoreReplacements();
}

/** Takes every spy off what the next file will share. A spy that some code has kept calls through from now on. */
export function endMocks(): void {
  const { resets, inPlace } = spies();
  for (const restore of inPlace.toReversed()) {
    try {
      restore();
    } catch {
      // The object has been frozen since. The other spies must still come off.
    }
  }
  for (const [mock, reset] of resets) {
    reset();
    // An older library's reset leaves a mock that does nothing.
    if (mock.getMockImplementation()) mock.mockImplementation(undefined as never);
  }
  if (resets.size > 0) currentHost().syncBuiltinExports();
}

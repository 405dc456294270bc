import { forgetMocks, restoreAllMocks as restoreSpies } from '@vitest/spy';
import { atFileEnd } from '../file.ts';
import { currentHost, perFile } from '../kernel.ts';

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

export function restoreAllMocks(): void {
  restoreSpies();
  restoreReplacements();
}

/** Takes every spy off, also from the packages that the next file will share. */
export function endMocks(): void {
  const undos = forgetMocks().reverse();
  for (const undo of undos) {
    try {
      undo();
    } catch {
      // The object has been frozen since. The other spies must still come off.
    }
  }
  if (undos.length > 0) currentHost().syncBuiltinExports();
}

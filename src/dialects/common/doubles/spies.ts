import { forgetMocks, restoreAllMocks as restoreSpies } from '@vitest/spy';
import { restoreReplacedProperties } from '../../jest/mocks.ts';
import { currentHost } from '../kernel.ts';

export function restoreAllMocks(): void {
  restoreSpies();
  restoreReplacedProperties();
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

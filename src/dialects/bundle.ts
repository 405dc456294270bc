// The entry of dist/compat.bundle.cjs: what the worker needs of compat.

import { chai } from '@vitest/expect';
import { applyConfiguration } from './common/doubles/automatic-resets.ts';
import { endMocks } from './common/doubles/spies.ts';
import { configureExpect, resetExpect } from './common/expect/expect.ts';
import { atFileEnd, type CompatFile, describeFile, runningFile } from './common/file.ts';
import { removeObsoleteSnapshots } from './common/snapshot/obsolete.ts';
import { writeForFailedTests } from './common/snapshot/writes.ts';
import { applyFileOptions } from './common/suite/options.ts';
import * as api from './index.ts';
import { rulesFor, snapshotRulesOfAll } from './runners.ts';

export { api };

/** What files can change and all of them share. The worker puts these back after each file. */
export const sharedObjects: readonly object[] = [
  ...[api.expect, api.expect.not, api.vi, api.jest, api.test, api.describe, api.xtest, api.xdescribe],
  ...[api.chai, chai.Assertion, chai.assert, chai.config, chai.expect, chai.util],
];

/** Gives the exports that stand in for compat's own in this file, if any do. */
export function beginFile(file: CompatFile): object | undefined {
  const running = { ...file, rules: rulesFor(file), knownSnapshots: snapshotRulesOfAll(file) };
  describeFile(running);
  atFileEnd(resetExpect);
  atFileEnd(endMocks);
  atFileEnd(writeForFailedTests);
  if (file.config.update) atFileEnd(() => removeObsoleteSnapshots(file));
  configureExpect(running);
  applyFileOptions(running);
  if (running.rules.begin) return running.rules.begin();
  applyConfiguration(running);
  return undefined;
}

/** Call when the running file imports compat under its own name. */
export function useOwnApi(): void {
  runningFile()?.rules.onOwnApi?.();
}

import type { Dialect } from '../config.ts';
import type { CompatFile } from './common/file.ts';
import type { Rules, SnapshotRules } from './common/rules.ts';
import { jestRules } from './jest/rules.ts';
import { vitestRules } from './vitest/rules.ts';

/** The runners whose tests use common/. Each chooses its rules for a file, as by the version that the project has. */
const RUNNERS: Record<Dialect, (file: CompatFile) => Rules> = {
  vitest: vitestRules,
  jest: jestRules,
};

export function rulesFor(file: CompatFile): Rules {
  return RUNNERS[file.dialect](file);
}

export function snapshotRulesOfAll(file: CompatFile): SnapshotRules[] {
  return Object.values(RUNNERS).map((rulesOf) => rulesOf(file).snapshots);
}

// Coverage as the event stream stores it, with no path of the machine that measured it.
import { resolve } from 'node:path';
import type { FileCoverageData } from 'istanbul-lib-coverage';
import type { CoverageEndEvent, CoverageEvent, CoverageReporter, RunEvent, ShardInfo } from '../../../src/events.ts';
import { REPORTERS } from '../../settings/coverage.ts';
import { displayPath, isWithin } from '../../system/paths.ts';
import type { MeasuredFile } from './coverage-map.ts';
import type { ReportPlan } from './report.ts';

export function* coverageEvents(
  files: readonly MeasuredFile[],
  { reporter, reportsDirectory, thresholds, base }: ReportPlan,
  root: string,
  shard?: ShardInfo,
): Generator<RunEvent> {
  for (const { source, isLoaded, data } of files) {
    const { path, statementMap, fnMap, branchMap, s, f, b } = data;
    const counts = { statementMap, fnMap, branchMap, s, f, b };
    yield { type: 'coverage', file: displayPath(root, path), source, isLoaded, data: counts };
  }
  const folders = { reportsDirectory: displayPath(root, reportsDirectory), base: displayPath(root, base) };
  yield { type: 'coverageEnd', shard, reporter, thresholds, ...folders };
}

export function storedFile({ file, source, isLoaded, data }: CoverageEvent, root: string): MeasuredFile {
  return { source, isLoaded, data: { ...data, path: resolve(root, file) } as FileCoverageData };
}

/** A stored file may come from anywhere, so it names no code to load, and no place to write outside `root`. */
export function storedPlan(end: CoverageEndEvent, root: string): ReportPlan {
  const stored = resolve(root, end.reportsDirectory);
  const reportsDirectory = isWithin(root, stored) ? stored : resolve(root, 'coverage');
  const staysInside = ([key, value]: [string, unknown]): boolean =>
    !['file', 'subdir'].includes(key) || isWithin(reportsDirectory, resolve(reportsDirectory, String(value)));
  const reporter = end.reporter
    .filter(([name]) => REPORTERS.includes(name))
    .map(
      ([name, options]): CoverageReporter => [
        name,
        Object.fromEntries(Object.entries(options ?? {}).filter(staysInside)),
      ],
    );
  return { reporter, reportsDirectory, thresholds: end.thresholds, base: resolve(root, end.base) };
}

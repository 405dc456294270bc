import type { CoverageMap, Totals } from 'istanbul-lib-coverage';
import { type CoverageLimits, METRICS } from '../../settings/coverage.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { createCoverageMap } from './coverage-map.ts';
import { matchingFiles } from './files.ts';

/** A negative limit is the number that may be uncovered. */
function describeMiss(metric: string, { covered, total, pct }: Totals, limit: number): string | undefined {
  if (limit < 0 && total - covered > -limit)
    return `${metric}: ${total - covered} of ${total} not covered, and at most ${-limit} may be`;
  // Not `pct`, which is cut to two decimals.
  if (limit > 0 && (100 * covered) / total < limit)
    return `${metric}: ${pct}% (${covered} of ${total}), below ${limit}%`;
  return undefined;
}

function missesOf(map: CoverageMap, files: readonly string[], limits: CoverageLimits, label: string): string[] {
  if (!METRICS.some((metric) => limits[metric])) return [];
  if (files.length === 0) return [`${label}: no file was measured`];
  const summary = createCoverageMap().getCoverageSummary();
  for (const path of files) summary.merge(map.fileCoverageFor(path).toSummary());
  return METRICS.flatMap((metric) => describeMiss(metric, summary[metric], limits[metric] ?? 0) ?? []).map(
    (miss) => `${label}, ${miss}`,
  );
}

/** The message of the run's failure, if any threshold is missed. */
export function checkThresholds(map: CoverageMap, { coverage, configDir, root }: Settings): string | undefined {
  const misses = (coverage.thresholds ?? []).flatMap((limits) => {
    const matching = limits.glob === undefined ? undefined : new Set(matchingFiles([limits.glob], configDir));
    const files = map.files().filter((path) => matching?.has(path) ?? true);
    return limits.perFile && files.length > 0
      ? files.flatMap((path) => missesOf(map, [path], limits, displayPath(root, path)))
      : missesOf(map, files, limits, limits.glob ?? 'All files');
  });
  if (misses.length === 0) return undefined;
  const heading = `Coverage misses ${misses.length === 1 ? 'a threshold' : `${misses.length} thresholds`}.`;
  return [heading, ...misses.map((miss) => `  ${miss}`), 'Add tests, or change coverage.thresholds.'].join('\n');
}

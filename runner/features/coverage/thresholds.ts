import { resolve } from 'node:path';
import type { CoverageMap, Totals } from 'istanbul-lib-coverage';
import type { CoverageLimits } from '../../../src/events.ts';
import { METRICS } from '../../settings/coverage.ts';
import { loadPicomatch } from '../../system/install.ts';
import { displayPath, isWithin } from '../../system/paths.ts';
import { createCoverageMap } from './coverage-map.ts';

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
  const summary = createCoverageMap().getCoverageSummary();
  for (const path of files) summary.merge(map.fileCoverageFor(path).toSummary());
  return METRICS.flatMap((metric) => describeMiss(metric, summary[metric], limits[metric] ?? 0) ?? []).map(
    (miss) => `${label}, ${miss}`,
  );
}

/** The files that the limits name, or undefined if they name none. */
function filesNamedBy({ globs, prefix }: CoverageLimits, all: readonly string[], base: string): string[] | undefined {
  if (prefix !== undefined) return all.filter((path) => displayPath(base, path).startsWith(prefix));
  if (!globs) return undefined;
  const matches = loadPicomatch()([...globs]);
  return all.filter((path) => matches(displayPath(base, path)));
}

/** Globs start from `base`, and shown paths from `root`. */
interface Folders {
  readonly base: string;
  readonly root: string;
}

function missesAmong(
  all: readonly string[],
  map: CoverageMap,
  thresholds: readonly CoverageLimits[],
  { base, root }: Folders,
): string[] {
  const groups = thresholds.map((limits) => ({ limits, named: filesNamedBy(limits, all, base) }));
  const taken = new Set(groups.flatMap(({ named }) => named ?? []));
  const rest = all.filter((path) => !taken.has(path));
  return groups.flatMap(({ limits, named }) => {
    const isRest = limits.isForRest && rest.length > 0 && rest.length < all.length;
    const files = named ?? (isRest ? rest : all);
    const name = limits.name ?? (isRest ? 'Files without thresholds of their own' : 'All files');
    const label = limits.folder ? `${name} in ${displayPath(root, base)}` : name;
    if (files.length === 0)
      return limits.mayBeEmpty || !METRICS.some((metric) => limits[metric]) ? [] : `${label}: no file was measured`;
    return limits.perFile
      ? files.flatMap((path) => missesOf(map, [path], limits, displayPath(root, path)))
      : missesOf(map, files, limits, label);
  });
}

/** The message of the run's failure, if any threshold is missed. */
export function checkThresholds(
  map: CoverageMap,
  thresholds: readonly CoverageLimits[],
  { base, root }: Folders,
): string | undefined {
  const folders = [...new Set(thresholds.map(({ folder }) => folder))];
  const deepestFirst = folders.toSorted((a = '', b = '') => b.length - a.length);
  const folderOf = (path: string): string | undefined =>
    deepestFirst.find((folder) => folder !== undefined && isWithin(resolve(base, folder), path));
  const misses = folders.flatMap((folder) => {
    const files = map.files().filter((path) => folder === undefined || folderOf(path) === folder);
    const own = thresholds.filter((limits) => limits.folder === folder);
    return missesAmong(files, map, own, { base: resolve(base, folder ?? ''), root });
  });
  if (misses.length === 0) return undefined;
  const heading = `Coverage misses ${misses.length === 1 ? 'a threshold' : `${misses.length} thresholds`}.`;
  return [heading, ...misses.map((miss) => `  ${miss}`), 'Add tests, or lower the thresholds.'].join('\n');
}

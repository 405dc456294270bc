import type { CoverageMap, FileCoverageData } from 'istanbul-lib-coverage';
import { loadLibrary } from '../../system/install.ts';

/** One file's figures. */
export interface MeasuredFile {
  /** The text that they refer to. */
  readonly source: string;
  readonly isLoaded: boolean;
  readonly data: FileCoverageData;
}

export function createCoverageMap(files: readonly MeasuredFile[] = []): CoverageMap {
  const map = loadLibrary<typeof import('istanbul-lib-coverage')>('istanbul-lib-coverage').createCoverageMap();
  for (const { data } of files) map.addFileCoverage(data);
  return map;
}

/** Istanbul goes by places, and takes two branches that start alike for one. Equal sets are added item by item. */
function add(a: FileCoverageData, b: FileCoverageData): FileCoverageData {
  const itemsOf = ({ statementMap, fnMap, branchMap }: FileCoverageData): string =>
    JSON.stringify([statementMap, fnMap, branchMap]);
  if (itemsOf(a) !== itemsOf(b)) {
    const map = createCoverageMap();
    for (const data of [a, b]) map.addFileCoverage(data);
    return map.fileCoverageFor(a.path).data;
  }
  const combine = <Count>(own: Record<string, Count>, plus: (count: Count, key: string) => Count) =>
    Object.fromEntries(Object.entries(own).map(([key, count]) => [key, plus(count, key)]));
  return {
    ...a,
    s: combine(a.s, (count, key) => count + (b.s[key] ?? 0)),
    f: combine(a.f, (count, key) => count + (b.f[key] ?? 0)),
    b: combine(a.b, (counts, key) => counts.map((count, index) => count + (b.b[key]?.[index] ?? 0))),
  };
}

/** Adds up the figures of one file. */
export function sumOf(parts: readonly [FileCoverageData, ...FileCoverageData[]]): FileCoverageData {
  return parts.reduce(add);
}

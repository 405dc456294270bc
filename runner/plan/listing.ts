import { resolve } from 'node:path';
import type { Listing } from '../system/adopted.ts';
import { loadPicomatch } from '../system/install.ts';
import fastGlob from './fast-glob.cts';

/** As a walk meets them that takes the names in each folder by code unit, and enters a folder where it meets it. */
function byWalk(a: string, b: string): number {
  return a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1;
}

/** The files of one of a listing's patterns, in its order. Nothing is left out that `exclude` does not match itself. */
export function listFiles(
  pattern: string,
  order: Listing['orders'][string],
  base: string,
  exclude: readonly string[],
): string[] {
  const isWalk = order === 'walk';
  const ignore = isWalk || pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
  const found = fastGlob().sync(pattern, { cwd: base, ignore, dot: isWalk, suppressErrors: true });
  const isExcluded = exclude.length > 0 ? loadPicomatch()([...exclude]) : () => false;
  return found
    .filter((path) => !isExcluded(path))
    .sort(isWalk ? byWalk : (a, b) => a.localeCompare(b, 'en'))
    .map((path) => resolve(base, path));
}

import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import type { Adopted } from '../system/adopted.ts';
import { displayPath, isWithin, toPosix } from '../system/paths.ts';
import { realpath, statOf, statSync } from '../system/real-fs.ts';
import { UsageError } from '../system/usage-error.ts';
import fastGlob from './fast-glob.cts';
import type { PlannedFile } from './jobs.ts';

/** Braces would become 24 patterns, each compiled several times. */
export const DEFAULT_INCLUDE: readonly string[] = ['**/*@(.test|.spec|_test).@(ts|tsx|mts|cts|js|jsx|mjs|cjs)'];

/** The settings that say which files are tests. */
export interface Discovery {
  readonly root: string;
  readonly configDir: string;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly adopted?: Adopted;
}

/** Follows a link to a folder only if that leads somewhere new, so that no loop is ever entered. */
function linkFollower(base: string): (link: string) => Stats {
  const entered = [realpath(base)];
  return (link) => {
    const stats = statSync(link);
    if (!stats.isDirectory()) return stats;
    const target = realpath(link);
    if (entered.some((folder) => isWithin(folder, target) || isWithin(target, folder))) throw new Error('Seen already');
    entered.push(target);
    return stats;
  };
}

export function glob(patterns: readonly string[], base: string, exclude: readonly string[]): string[] {
  const unlessNamed = ['node_modules', 'dist'].filter(
    (name) => !patterns.some((pattern) => pattern.split('/').includes(name)),
  );
  const found = fastGlob().sync([...patterns], {
    cwd: base,
    ignore: [
      ...unlessNamed.map((name) => `**/${name}/**`),
      ...(patterns.some((pattern) => /(^|\/)\.[^./]/.test(pattern)) ? [] : ['**/.*/**']),
      ...exclude,
    ],
    fs: { statSync: linkFollower(base) as typeof statSync },
    suppressErrors: true,
  });
  // By code unit, so that the order is the same on every machine.
  return found.sort().map((path) => resolve(base, path));
}

/** Applies Jest's `testRegex` and `testPathIgnorePatterns`. */
function withinPatterns(paths: string[], { pathMatches = [], pathIgnores = [] }: Discovery['adopted'] = {}): string[] {
  if (pathMatches.length + pathIgnores.length === 0) return paths;
  const matches = (path: string, sources: readonly string[]): boolean =>
    sources.some((source) => new RegExp(source).test(toPosix(path)));
  return paths.filter(
    (path) => (pathMatches.length === 0 || matches(path, pathMatches)) && !matches(path, pathIgnores),
  );
}

/** The files that the configuration asks for. */
export function configuredFiles(discovery: Omit<Discovery, 'root'>): string[] {
  const { configDir, include, exclude, adopted } = discovery;
  if (adopted?.projects)
    return adopted.projects.flatMap(({ settings }) => configuredFiles({ ...discovery, ...settings }));
  return withinPatterns(glob(include, configDir, exclude), adopted);
}

function inFolder(folder: string, discovery: Discovery, wasNamed: boolean): string[] {
  const { configDir } = discovery;
  const configured = configuredFiles(discovery);
  const found = !wasNamed && folder === configDir ? configured : configured.filter((path) => isWithin(folder, path));
  // A folder that the configuration leaves out still runs when it is asked for.
  return found.length > 0 || (!wasNamed && folder === configDir) ? found : glob(DEFAULT_INCLUDE, folder, []);
}

function named(argument: string, discovery: Discovery): string[] {
  const path = resolve(discovery.root, argument);
  const stats = statOf(path);
  if (stats) return stats.isDirectory() ? inFolder(path, discovery, true) : [path];
  const pattern = toPosix(argument);
  const found = fastGlob().isDynamicPattern(pattern) ? glob([pattern], discovery.root, discovery.exclude) : [];
  if (found.length > 0) return found;
  throw new UsageError(`There is no file or folder "${argument}". To choose tests by name, use --filter or -t.`);
}

/** The test files that `paths` name or, with no paths, that the settings find. Each file comes once. */
export function discoverFiles(paths: readonly string[], discovery: Discovery): PlannedFile[] {
  const found =
    paths.length === 0 ? inFolder(discovery.root, discovery, false) : paths.flatMap((path) => named(path, discovery));
  const files = new Map<string, PlannedFile>();
  for (const given of found) {
    const path = realpath(given);
    if (!files.has(path)) files.set(path, { path, file: displayPath(discovery.root, given) });
  }
  return [...files.values()];
}

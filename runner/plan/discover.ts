import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import type { Adopted, AdoptedProject, FileSearch } from '../system/adopted.ts';
import { loadPicomatch } from '../system/install.ts';
import { displayPath, isWithin, toPosix } from '../system/paths.ts';
import { realpath, statOf, statSync } from '../system/real-fs.ts';
import { UsageError } from '../system/usage-error.ts';
import fastGlob from './fast-glob.cts';
import type { PlannedFile } from './jobs.ts';
import { listFiles } from './listing.ts';

/** Braces would become 24 patterns, each compiled several times. */
export const DEFAULT_INCLUDE: readonly string[] = ['**/*@(.test|.spec|_test).@(ts|tsx|mts|cts|js|jsx|mjs|cjs)'];

/** The settings that say which files are tests. */
export interface Discovery {
  readonly root: string;
  readonly configDir: string;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly project?: readonly string[];
  /** Globs from `root` that leave out even a file that is named. */
  readonly alsoExclude?: readonly string[];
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

/** With the slash, the library would leave out only the folders inside that folder, and not its files. */
const withoutEndingSlash = (pattern: string): string => pattern.replace(/(?<=.)\/+$/, '');

/** With `isExact`, nothing is left out that `exclude` does not name. */
export function glob(patterns: readonly string[], base: string, exclude: readonly string[], isExact = false): string[] {
  const unlessNamed = ['node_modules', 'dist'].filter(
    (name) => !patterns.some((pattern) => pattern.split('/').includes(name)),
  );
  const usuallyIgnored = [
    ...unlessNamed.map((name) => `**/${name}/**`),
    ...(patterns.some((pattern) => /(^|\/)\.[^./]/.test(pattern)) ? [] : ['**/.*/**']),
  ];
  const found = fastGlob().sync([...patterns], {
    cwd: base,
    dot: isExact,
    ignore: [...(isExact ? [] : usuallyIgnored), ...exclude.map(withoutEndingSlash)],
    fs: { statSync: linkFollower(base) as typeof statSync },
    suppressErrors: true,
  });
  // By code unit, so that the order is the same on every machine.
  return found.sort().map((path) => resolve(base, path));
}

/** The files below `roots` that a glob matches, but for those of packages and of version control. No link is followed. */
export function filesBelow(roots: readonly string[], pattern: string): string[] {
  const ignore = ['**/node_modules/**', '**/.@(git|hg|sl)/**'];
  const options = { ignore, dot: true, followSymbolicLinks: false, suppressErrors: true };
  const found = roots.flatMap((cwd) =>
    fastGlob()
      .sync(pattern, { ...options, cwd })
      .map((path) => resolve(cwd, path)),
  );
  return [...new Set(found)].sort();
}

function searchFiles({ roots, extensions, patterns }: FileSearch, base: string, exclude: readonly string[]): string[] {
  const rules = patterns.map(({ source, excludes }) => ({ expression: new RegExp(source), excludes }));
  const isTest = (path: string): boolean =>
    rules.findLast(({ expression }) => expression.test(toPosix(path)))?.excludes === false;
  const excluded = new Set(
    exclude.length > 0
      ? glob(
          exclude.flatMap((one) => [one, `${one}/**`]),
          base,
          [],
        )
      : [],
  );
  return filesBelow(roots, `**/*.@(${extensions.join('|')})`).filter((path) => isTest(path) && !excluded.has(path));
}

/** Applies the regular expressions by which other runners choose files. */
function withinPatterns(paths: string[], { pathMatches, pathIgnores, pathFilters }: Adopted = {}): string[] {
  const matcher = (sources: readonly string[] | undefined, flags: string, ifNone: boolean) => {
    const patterns = sources?.map((source) => new RegExp(source, flags)) ?? [];
    return (path: string): boolean =>
      patterns.length === 0 ? ifNone : patterns.some((one) => one.test(toPosix(path)));
  };
  const [matches, isIgnored, isWanted] = [
    matcher(pathMatches, '', true),
    matcher(pathIgnores, '', false),
    matcher(pathFilters, 'i', true),
  ];
  return paths.filter((path) => matches(path) && !isIgnored(path) && isWanted(path));
}

/** The files that the configuration asks for. */
export function configuredFiles(discovery: Omit<Discovery, 'root'>): string[] {
  const { configDir, include, exclude, adopted } = discovery;
  if (adopted?.projects)
    return adopted.projects.flatMap(({ settings }) => configuredFiles({ ...discovery, ...settings }));
  if (adopted?.search?.include.join() === include.join())
    return withinPatterns(searchFiles(adopted.search, configDir, exclude), adopted);
  const listing = adopted?.listing;
  const isExact = adopted?.exactGlobs?.every((pattern) => include.includes(pattern) || exclude.includes(pattern));
  const typeTests = adopted?.typecheck?.files ?? [];
  if (!listing) return withinPatterns([...glob(include, configDir, exclude, isExact), ...typeTests], adopted);
  const listed = include.flatMap((pattern) => {
    const order = listing.orders[pattern];
    return order ? listFiles(pattern, order, configDir, exclude) : [];
  });
  const others = include.filter((pattern) => !listing.orders[pattern]);
  return [
    ...(adopted.firstFiles ?? []),
    ...(listing.isSorted ? listed.sort() : listed),
    ...(others.length > 0 ? glob(others, configDir, exclude) : []),
  ];
}

function inFolder(folder: string, discovery: Discovery, wasNamed: boolean, configured: () => string[]): string[] {
  if (!wasNamed && folder === discovery.configDir) return configured();
  const found = configured().filter((path) => isWithin(folder, path));
  // A folder that the configuration leaves out still runs when it is asked for.
  return found.length > 0 || discovery.project ? found : glob(DEFAULT_INCLUDE, folder, []);
}

function named(argument: string, discovery: Discovery, configured: () => string[]): string[] {
  const path = resolve(discovery.root, argument);
  const stats = statOf(path);
  if (stats) return stats.isDirectory() ? inFolder(path, discovery, true, configured) : [path];
  const pattern = toPosix(argument);
  const found = fastGlob().isDynamicPattern(pattern) ? glob([pattern], discovery.root, discovery.exclude) : [];
  if (found.length > 0) return found;
  throw new UsageError(`There is no file or folder "${argument}". To choose tests by name, use --filter or -t.`);
}

/** Whether `--exclude` leaves a file out. A folder stands for all that is in it. */
function exclusionOf({ alsoExclude = [], root }: Discovery): (file: string) => boolean {
  if (alsoExclude.length === 0) return () => false;
  const globs = alsoExclude.filter(Boolean).map((given) => displayPath(root, resolve(root, given)));
  const match = loadPicomatch();
  return match(
    globs.flatMap((one) => [one, `${one}/**`]),
    { dot: true },
  );
}

/** The projects that a file runs in: all that include it, or else the nearest above it. */
function projectFinder(filesOf: ReadonlyMap<AdoptedProject, string[]>): (path: string) => (string | undefined)[] {
  const projects = [...filesOf].map(([{ name, settings }, paths]) => ({
    name,
    folder: settings.configDir,
    paths: new Set(paths.map((path) => realpath(path))),
  }));
  const deepestFirst = projects.toSorted((a, b) => b.folder.length - a.folder.length);
  return (path) => {
    const including = projects.filter(({ paths }) => paths.has(path)).map(({ name }) => name);
    return including.length > 0 ? including : [deepestFirst.find(({ folder }) => isWithin(folder, path))?.name];
  };
}

/** The test files that `paths` name or, with no paths, that the settings find. A file comes once for each project. */
export function discoverFiles(paths: readonly string[], discovery: Discovery): PlannedFile[] {
  const projects = discovery.adopted?.projects;
  const filesOf = new Map(projects?.map((one) => [one, configuredFiles({ ...discovery, ...one.settings })]));
  const configured = (): string[] => (projects ? [...filesOf.values()].flat() : configuredFiles(discovery));
  const found =
    paths.length === 0
      ? inFolder(discovery.root, discovery, false, configured)
      : paths.flatMap((path) => named(path, discovery, configured));
  const isExcluded = exclusionOf(discovery);
  const planned = (all: readonly string[]): PlannedFile[] => {
    const files = new Map<string, PlannedFile>();
    for (const given of all) {
      const [path, file] = [realpath(given), displayPath(discovery.root, given)];
      if (!files.has(path) && !isExcluded(file)) files.set(path, { path, file });
    }
    return [...files.values()];
  };
  if (!projects) return planned([...(discovery.adopted?.firstFiles ?? []), ...found]);
  const projectsOf = projectFinder(filesOf);
  const files = planned(found).flatMap((file) => projectsOf(file.path).map((project) => ({ ...file, project })));
  const first = projects.flatMap(({ name: project, settings: { adopted } }) => {
    const own = adopted?.firstFiles ? files.filter((file) => file.project === project) : [];
    const lacking = planned(adopted?.firstFiles ?? []).filter(({ path }) => !own.some((file) => file.path === path));
    return own.length > 0 ? lacking.map((file) => ({ ...file, project })) : [];
  });
  return [...first, ...files];
}

import { join, resolve } from 'node:path';
import { configuredFiles, DEFAULT_INCLUDE, glob } from '../../plan/discover.ts';
import fastGlob from '../../plan/fast-glob.cts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { FileSelection } from '../../settings/coverage.ts';
import type { Settings } from '../../settings/settings.ts';
import { loadPicomatch } from '../../system/install.ts';
import { displayPath, isWithin, toPosix } from '../../system/paths.ts';
import { isFile, realpath, statOf } from '../../system/real-fs.ts';

const SOURCE = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;
/** Other runners list these too. */
const ALSO_LISTED = /\.(?:d\.ts|vue|svelte|astro|marko)$/;
/** Left out whatever is included. */
const NEVER = [...DEFAULT_INCLUDE, '**/__{tests,mocks,snapshots}__/**', 'coverage/**'];
/** Left out unless `include` is given. */
const SELDOM_WANTED = ['**/{test,tests}/**', '**/*.config.*', '**/*.{bench,test-d}.*'];

/** An HTML report brings scripts of its own, which lie beside its picture of arrows. */
function isPartOfReport(path: string): boolean {
  return (
    /\b(?:block-navigation|bundle|prettify|sorter)\.js$/.test(path) && isFile(join(path, '..', 'sort-arrow-sprite.png'))
  );
}

/** By tmock's own rules: the real paths of the source files that `include` and `exclude` name. */
function includedFiles({ configDir, coverage }: Settings): string[] {
  const exclude = [...NEVER, ...(coverage.include ? [] : SELDOM_WANTED), ...(coverage.exclude ?? [])];
  const globs = (coverage.include ?? ['**'])
    .map(toPosix)
    .map((one) => (statOf(resolve(configDir, one))?.isDirectory() ? `${one.replace(/\/$/, '')}/**` : one));
  return glob(globs, configDir, exclude.map(toPosix))
    .filter((path) => SOURCE.test(path))
    .map((path) => realpath(path));
}

function matcherOf(selection: FileSelection): (path: string) => boolean {
  const { root, globs, matchesAnywhere: contains, pathIgnores = [], allowsOutside } = selection;
  const match = loadPicomatch();
  const rules = globs.map((one) => ({
    isIn: !one.startsWith('!'),
    matches: match(one.replace(/^!/, ''), { dot: true, contains }),
  }));
  const ignores = pathIgnores.map((source) => new RegExp(source));
  return (path) => {
    if ((!allowsOutside && !isWithin(root, path)) || ignores.some((one) => one.test(toPosix(path)))) return false;
    // No wildcard matches `..`.
    const names = isWithin(root, path) ? [displayPath(root, path)] : [displayPath(root, path), toPosix(path)];
    return rules.findLast(({ matches }) => names.some((name) => matches(name)))?.isIn ?? false;
  };
}

function unloadedCandidates({ root, globs, unloadedIn }: FileSelection): string[] {
  if (unloadedIn.length === 0) return [];
  const wanted = globs.filter((one) => !one.startsWith('!')).map((one) => one.replace(/\/$/, ''));
  const patterns = wanted.flatMap((one) => (statOf(resolve(root, one))?.isDirectory() ? `${one}/**` : one));
  const ignore = ['**/node_modules/**', '**/.git/**'];
  return fastGlob()
    .sync(patterns, { cwd: root, dot: true, ignore, followSymbolicLinks: false, suppressErrors: true })
    .map((name) => resolve(root, name))
    .filter((path) => (SOURCE.test(path) || ALSO_LISTED.test(path)) && unloadedIn.some((one) => isWithin(one, path)));
}

/** An `exclude` in tmock's own configuration comes on top of another runner's rules. */
export function notExcluded(paths: readonly string[], { coverage, configDir }: Settings): string[] {
  const excluded = (coverage.exclude ?? []).flatMap((one) => [`!${one}`, `!${one}/**`]);
  const isWanted = matcherOf({ root: configDir, globs: ['**', ...excluded], unloadedIn: [] });
  return paths.filter((path) => !isWithin(configDir, path) || isWanted(path));
}

/** By another runner's rules. */
function selectedFiles(selections: readonly FileSelection[], loaded: readonly string[], settings: Settings): string[] {
  const { all = true } = settings.coverage;
  const found = selections
    .flatMap((selection) => [...loaded, ...(all ? unloadedCandidates(selection) : [])].filter(matcherOf(selection)))
    .filter(isFile);
  return notExcluded(found, settings);
}

/** Also those that this run, or the test script, has not selected. */
function testFilesOf(settings: Settings, planned: readonly PlannedFile[]): string[] {
  const scopes = settings.adopted?.projects?.map((one) => ({ ...settings, ...one.settings })) ?? [settings];
  const configured = scopes.flatMap((one) =>
    configuredFiles({ ...one, adopted: one.adopted && { ...one.adopted, pathFilters: undefined } }),
  );
  return [...planned.map(({ path }) => path), ...configured.filter(isFile).map((path) => realpath(path))];
}

/** The files that a report is about. `loaded` are those of which any code ran. */
export function filesToCover(settings: Settings, planned: readonly PlannedFile[], loaded: readonly string[]): string[] {
  const { include, selections, inSourceGuard, all = true } = settings.coverage;
  const scopes = [settings, ...(settings.adopted?.projects ?? []).map((one) => ({ ...settings, ...one.settings }))];
  const forTests = new Set([
    ...(inSourceGuard ? [] : testFilesOf(settings, planned)),
    ...scopes.flatMap(({ setupFiles }) => setupFiles),
    ...settings.environments,
    ...settings.listeners,
    ...settings.reporter,
  ]);
  const hasRun = new Set(loaded);
  const found =
    selections && !include
      ? selectedFiles(selections, loaded, settings)
      : includedFiles(settings).filter((path) => all || hasRun.has(path));
  return [...new Set(found)].filter((path) => !forTests.has(path) && !isPartOfReport(path)).sort();
}

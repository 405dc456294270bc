import { join, resolve } from 'node:path';
import { DEFAULT_INCLUDE, glob } from '../../plan/discover.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { Settings } from '../../settings/settings.ts';
import { toPosix } from '../../system/paths.ts';
import { isFile, realpath, statOf } from '../../system/real-fs.ts';

const SOURCE = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;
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

/** The real paths of the source files that these globs and folders name. */
export function matchingFiles(patterns: readonly string[], base: string, exclude: readonly string[] = []): string[] {
  const globs = patterns
    .map(toPosix)
    .map((pattern) => (statOf(resolve(base, pattern))?.isDirectory() ? `${pattern.replace(/\/$/, '')}/**` : pattern));
  return glob(globs, base, exclude.map(toPosix))
    .filter((path) => SOURCE.test(path))
    .map((path) => realpath(path));
}

/** The files that a report is about, whether or not they were loaded. */
export function filesToCover(settings: Settings, testFiles: readonly PlannedFile[]): string[] {
  const { configDir, coverage } = settings;
  const exclude = [...NEVER, ...(coverage.include ? [] : SELDOM_WANTED), ...(coverage.exclude ?? [])];
  const forTests = new Set([
    ...testFiles.map(({ path }) => path),
    ...matchingFiles(settings.include, configDir),
    ...settings.setupFiles,
    ...settings.environments,
    ...settings.listeners,
    ...settings.reporter,
  ]);
  const found = matchingFiles(coverage.include ?? ['**'], configDir, exclude);
  return [...new Set(found)].filter((path) => !forTests.has(path) && !isPartOfReport(path));
}

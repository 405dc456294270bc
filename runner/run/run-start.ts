import { join } from 'node:path';
import { EVENT_FORMAT_VERSION, type RunStartEvent } from '../../src/events.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { Settings } from '../settings/settings.ts';
import { distDir, version } from '../system/install.ts';
import { displayPath, foldersUpFrom } from '../system/paths.ts';
import { statOf } from '../system/real-fs.ts';
import { settingsIn } from './stages.ts';

/** How the user starts tmock. Where it is not installed, `npx tmock` would fetch an unrelated package. */
export function commandPrefix(root: string): string[] {
  if (process.versions.pnp) return ['yarn', 'tmock'];
  const isInstalled = [...foldersUpFrom(root)].some((folder) => statOf(join(folder, 'node_modules', '.bin', 'tmock')));
  return isInstalled ? ['npx', 'tmock'] : ['node', displayPath(root, join(distDir, 'tmock.cjs'))];
}

export function selectionFlags({ filter, testNamePattern }: Settings): string[] {
  return [
    ...(filter === undefined ? [] : ['--filter', filter]),
    ...(testNamePattern === undefined ? [] : ['-t', testNamePattern]),
  ];
}

export function runStartEvent(settings: Settings, files: number, workers: number): RunStartEvent {
  const { seed, shuffle, repeat, iteration, failOnFlaky } = settings;
  return {
    type: 'runStart',
    formatVersion: EVENT_FORMAT_VERSION,
    tmockVersion: version,
    startedAt: new Date().toISOString(),
    files,
    workers,
    seed,
    shuffle,
    repeat,
    firstIteration: iteration,
    failOnFlaky,
    passWithNoTests: settings.passWithNoTests || undefined,
    command: [...commandPrefix(settings.root), 'run', ...settings.rerunFlags],
    selection: selectionFlags(settings),
  };
}

function describeSearch({ include, adopted, alsoExclude }: Settings): string {
  const searches = adopted?.projects?.map(({ settings }): Partial<Settings> => settings) ?? [{ include, adopted }];
  const globs = new Set(searches.flatMap((one) => one.include ?? []));
  const isFiltered = searches.some((one) => one.adopted?.pathFilters?.length);
  const without = alsoExclude.length > 0 ? `, but not ${alsoExclude.join(', ')}` : '';
  return `${[...globs].join(', ')}${isFiltered ? ' among the paths of the test script' : ''}${without}`;
}

const CURE = 'If that is expected, pass --pass-with-no-tests.';

/** Why a run has no test, and what to do. */
export function nothingSelected(settings: Settings, files: number): string {
  if (files === 0) return `No test files were found. Looked for ${describeSearch(settings)}.\n${CURE}`;
  const selection = selectionFlags(settings).map((word, index) => (index % 2 === 0 ? word : `'${word}'`));
  const among = `${files} ${files === 1 ? 'file' : 'files'}`;
  return `No tests match ${selection.join(' ') || 'the selection'} in ${among}.\n"tmock list" prints the full names. ${CURE}`;
}

/** A package's own runner fails if it finds nothing, and the tests of the others must not hide that. */
export function packagesWithoutTests(settings: Settings, files: readonly PlannedFile[]): string | undefined {
  const { adopted, root, configDir, alsoExclude } = settings;
  if (root !== configDir || alsoExclude.length > 0) return undefined;
  const lines = (adopted?.monorepo?.packages ?? []).flatMap((home) => {
    const own = settingsIn(home, settings);
    const isFine = own.passWithNoTests || files.some(({ project = '' }) => home.projects.includes(project));
    return isFine ? [] : `No test files were found in ${home.name}. Looked for ${describeSearch(own)}.`;
  });
  return lines.length > 0 ? [...lines, CURE].join('\n') : undefined;
}

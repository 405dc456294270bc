import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { foldersUpFrom } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Runner, RunnerConfig } from './detection.ts';

interface Manifest {
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  [key: string]: unknown;
}

/** Whose configuration a file is, going by its name. */
export function runnerOf(path: string, runners: readonly Runner[]): Runner | undefined {
  const name = basename(path);
  return name.startsWith('tmock') ? undefined : runners.find(({ namedConfigFile }) => namedConfigFile?.test(name));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Those in a folder. Those whose runner is a dependency come first. `isStarted` says that a script starts the runners. */
export function runnerConfigsIn(
  folder: string,
  runners: readonly Runner[],
  names: readonly string[] = namesIn(folder),
  isStarted = false,
): RunnerConfig[] {
  const manifest = ((names.includes('package.json') && readJson(join(folder, 'package.json'))) || {}) as Manifest;
  const isInUse = ({ packageName = '' }: Runner): boolean =>
    isStarted || Boolean(manifest.devDependencies?.[packageName] ?? manifest.dependencies?.[packageName]);
  const named = (pattern: RegExp | undefined): string | undefined => names.find((name) => pattern?.test(name));

  const strongestFirst: ((runner: Runner) => string | false | undefined)[] = [
    ({ configFile }) => named(configFile),
    (runner) => isInUse(runner) && named(runner.fallbackConfigFile),
    ({ manifestKey }) => manifestKey && manifest[manifestKey] !== undefined && 'package.json',
    (runner) => isInUse(runner) && 'package.json',
    ({ fallbackConfigFile, markerFile }) => named(fallbackConfigFile) ?? (named(markerFile) && 'package.json'),
  ];
  const found = strongestFirst.flatMap((find) =>
    runners.flatMap((runner) => {
      const name = find(runner);
      return name ? { runner, path: join(folder, name), isInUse: isInUse(runner) } : [];
    }),
  );
  return found.sort((a, b) => Number(b.isInUse) - Number(a.isInUse));
}

/** The one that `extends` or `--config` names. */
export function runnerConfigAt(path: string, runners: readonly Runner[]): RunnerConfig {
  if (!isFile(path)) throw new UsageError(`"extends" names ${path}, and there is no such file.`);
  const runner = runnerOf(path, runners);
  const found = runner
    ? { runner, path }
    : basename(path) === 'package.json' && runnerConfigsIn(dirname(path), runners, ['package.json'])[0];
  if (found) return { ...found, isInUse: true };
  const titles = runners.filter(({ configFile }) => configFile).map(({ title }) => title);
  const choice = `${titles.slice(0, -1).join(', ')} or ${titles.at(-1)}`;
  throw new UsageError(`"extends" wants a configuration of ${choice}, and ${path} is not named like one.`);
}

/** The nearest one from `root` up to `top`. */
export function findRunnerConfig(root: string, top: string, runners: readonly Runner[]): RunnerConfig | undefined {
  for (const folder of foldersUpFrom(root)) {
    const [found] = runnerConfigsIn(folder, runners);
    if (found || folder === top) return found;
  }
  return undefined;
}

import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { foldersUpFrom } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';

/** The configuration of another runner. `path` is a `package.json` where that is all there is. */
export interface ForeignConfig {
  readonly runner: 'vitest' | 'jest' | 'mocha';
  readonly path: string;
  /** Whether `package.json` depends on the runner, or has a script that starts it. */
  readonly isInUse?: boolean;
}

interface Manifest {
  jest?: unknown;
  mocha?: unknown;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

const FILES = {
  vitest: /^vitest\.config\.[cm]?[jt]s$/,
  jest: /^jest\.config\.([cm]?[jt]s|json)$/,
  mocha: /^\.mocharc\.(c?js|jsonc?|ya?ml)$/,
};
const VITE_FILE = /^vite\.config\.[cm]?[jt]s$/;
const WORKSPACE_FILE = /^vitest\.workspace\./;
const RUNNERS = ['vitest', 'jest', 'mocha'] as const;

/** Whose configuration a file is, going by its name. */
export function runnerOf(path: string): ForeignConfig['runner'] | undefined {
  const name = /(?:^|[.-])(vitest|vite|jest|mocha)(?:rc)?[.-]/.exec(basename(path))?.[1];
  if (basename(path).startsWith('tmock')) return undefined;
  return name === 'vite' ? 'vitest' : (name as ForeignConfig['runner'] | undefined);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Those in a folder. The one that `npm test` starts comes first, then those whose runner is installed. */
export function foreignConfigsIn(folder: string, names: readonly string[] = namesIn(folder)): ForeignConfig[] {
  const manifestPath = join(folder, 'package.json');
  const manifest = ((names.includes('package.json') && readJson(manifestPath)) || {}) as Manifest;
  const isStarted = (runner: string): boolean =>
    String(manifest.scripts?.test)
      .replace('react-scripts test', 'jest')
      .split(/[^\w-]/)
      .includes(runner);
  const isInUse = (runner: string): boolean =>
    isStarted(runner) || Boolean(manifest.devDependencies?.[runner] ?? manifest.dependencies?.[runner]);
  const named = (pattern: RegExp): string | undefined => names.find((name) => pattern.test(name));

  const found: ForeignConfig[] = [];
  const add = (runner: ForeignConfig['runner'], name: string | false | undefined): void =>
    void (name && found.push({ runner, path: join(folder, name), isInUse: isInUse(runner) }));
  for (const runner of RUNNERS) add(runner, named(FILES[runner]));
  if (isInUse('vitest')) add('vitest', named(VITE_FILE));
  for (const runner of ['jest', 'mocha'] as const) add(runner, manifest[runner] !== undefined && 'package.json');
  const unconfigured = RUNNERS.filter(isInUse);
  for (const runner of unconfigured) add(runner, 'package.json');
  add('vitest', named(VITE_FILE) ?? (named(WORKSPACE_FILE) && 'package.json'));
  const rank = (config: ForeignConfig): number => Number(isStarted(config.runner)) + Number(config.isInUse);
  return found.sort((a, b) => rank(b) - rank(a));
}

/** The one that `extends` or `--config` names. */
export function foreignConfigAt(path: string): ForeignConfig {
  if (!isFile(path)) throw new UsageError(`"extends" names ${path}, and there is no such file.`);
  const runner = runnerOf(path);
  const found = runner
    ? { runner, path }
    : basename(path) === 'package.json' && foreignConfigsIn(dirname(path), ['package.json'])[0];
  if (found) return { ...found, isInUse: true };
  throw new UsageError(`"extends" wants a configuration of Vitest, Jest or Mocha, and ${path} is not named like one.`);
}

/** The nearest one from `root` up to `top`. */
export function findForeignConfig(root: string, top: string): ForeignConfig | undefined {
  for (const folder of foldersUpFrom(root)) {
    const [found] = foreignConfigsIn(folder);
    if (found || folder === top) return found;
  }
  return undefined;
}

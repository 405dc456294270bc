import { dirname, join, resolve } from 'node:path';
import { foldersUpFrom } from '../system/paths.ts';
import { isFile } from '../system/real-fs.ts';
import { messageOf, readJson } from '../system/text.ts';
import { UsageError } from '../system/usage-error.ts';
import type { Adopter } from './adopter.ts';

export interface ConfigFile {
  readonly path: string;
  readonly values: unknown;
}

export const CONFIG_NAMES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'].map(
  (extension) => `tmock.config.${extension}`,
);

/** The nearest folder with a `package.json`, or `root` itself. */
export function packageFolder(root: string): string {
  return [...foldersUpFrom(root)].find((folder) => isFile(join(folder, 'package.json'))) ?? root;
}

function readJsonConfig(path: string): unknown {
  try {
    const json = readJson(path);
    return path.endsWith('package.json') ? (json as { tmock?: unknown } | null)?.tmock : json;
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** The file that configures tmock in this very folder, if any does. It is not loaded. */
export function configFileIn(folder: string): string | undefined {
  const path = [...CONFIG_NAMES, 'package.json'].map((name) => join(folder, name)).find(isFile);
  return path?.endsWith('package.json') && readJsonConfig(path) === undefined ? undefined : path;
}

async function readConfig(path: string, cacheDir: string | undefined): Promise<unknown> {
  if (path.endsWith('.json')) return readJsonConfig(path);
  const { importDefault } = await import('../loader/modules/main-thread.ts');
  const settings = { root: dirname(path), cacheDir, alias: {}, conditions: [], freshPackages: [] };
  return importDefault(path, 'The configuration', settings);
}

/** The named configuration, or else the nearest one at or above `root` within its package. */
export async function findConfig(
  root: string,
  named: string | undefined,
  cacheDir: string | undefined,
  adopter: Adopter,
): Promise<ConfigFile | undefined> {
  if (named !== undefined) {
    const path = resolve(root, named);
    if (!isFile(path)) throw new UsageError(`--config names "${named}", and there is no such file.`);
    return {
      path,
      values: (await adopter.isRunnerConfig(path)) ? { extends: path } : await readConfig(path, cacheDir),
    };
  }
  const top = packageFolder(root);
  for (const folder of foldersUpFrom(root)) {
    const path = configFileIn(folder);
    if (path) return { path, values: await readConfig(path, cacheDir) };
    if (folder === top) break;
  }
  return undefined;
}

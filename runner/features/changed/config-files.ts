import { basename, dirname, join } from 'node:path';
import { mainThreadFiles } from '../../loader/modules/main-thread.ts';
import { CONFIG_NAMES } from '../../settings/config-file.ts';
import type { Settings } from '../../settings/settings.ts';
import { foldersUpFrom, isWithin } from '../../system/paths.ts';

const MANIFESTS = ['package.json', 'package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'tsconfig.json'];
/** One may extend another from any folder. */
const TSCONFIG = /^tsconfig.*\.json$/;

/** The files, present or not, whose change can alter any test: the configuration, what it imports, and manifests. */
export function configFiles({ root, configFile, adopted }: Settings): Set<string> {
  const names = [...MANIFESTS, 'tsconfig.base.json', ...CONFIG_NAMES];
  return new Set([
    ...[...foldersUpFrom(root)].flatMap((folder) => names.map((name) => join(folder, name))),
    ...[configFile, ...(adopted?.monorepo?.packages ?? []).map(({ settings }) => settings.configFile)].flatMap(
      (path) => path ?? [],
    ),
    ...mainThreadFiles,
  ]);
}

/** Those of `touched` that call for new settings and new workers. `modules` are the files that tests reach. */
export function configChanges(touched: Iterable<string>, modules: Iterable<string>, settings: Settings): string[] {
  const known = configFiles(settings);
  const governsAModule = (path: string): boolean => [...modules].some((module) => isWithin(dirname(path), module));
  return [...touched].filter(
    (path) =>
      known.has(path) || (MANIFESTS.includes(basename(path)) ? governsAModule(path) : TSCONFIG.test(basename(path))),
  );
}

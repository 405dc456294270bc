// What tmock is compared with: the project's own runner or, in a monorepo, that of each package.
import { resolve } from 'node:path';
import type { Runner } from '../../dialects/common/detection.ts';
import { loadRunners } from '../../dialects/folders.ts';
import { discoverFiles } from '../../plan/discover.ts';
import { settingsIn } from '../../run/stages.ts';
import type { Settings } from '../../settings/settings.ts';
import type { AdoptedPackage, AdoptionOrigin } from '../../system/adopted.ts';
import { isWithin } from '../../system/paths.ts';
import { UsageError } from '../../system/usage-error.ts';

/** One adopted set-up, and what its runner is to run. */
export interface Rival {
  readonly runner: Runner;
  readonly origin: AdoptionOrigin;
  readonly major: number | undefined;
  /** Absolute. With none, the script says. */
  readonly paths: readonly string[];
  readonly home?: AdoptedPackage;
}

export interface Rivals {
  readonly rivals: readonly Rival[];
  /** For all of them. */
  readonly title: string;
  /** The packages in which no other runner was adopted. */
  readonly leftOut: readonly string[];
}

/** Undefined if the paths name nothing of the package. */
function pathsIn(home: AdoptedPackage, paths: readonly string[], named: readonly string[]): string[] | undefined {
  if (paths.length === 0 || paths.some((path) => isWithin(path, home.folder))) return [];
  const own = paths.filter((path) => named.some((file) => isWithin(path, file)));
  const rest = named.filter((file) => !own.some((path) => isWithin(path, file)));
  return named.length > 0 ? [...own, ...rest] : undefined;
}

/** Throws a `UsageError` if there is none, or a path is wrong, which should not wait for the other runner to end. */
export async function rivalsOf(given: readonly string[], settings: Settings): Promise<Rivals> {
  const { root, adopted } = settings;
  const { folder = root } = adopted?.monorepo ?? adopted?.origin ?? {};
  // Below the runner's folder, tmock runs only what is there, and so must the runner.
  const isBelow = folder !== root && isWithin(folder, root);
  const paths = (given.length === 0 && isBelow ? ['.'] : given).map((path) => resolve(root, path));
  const runners = await loadRunners();
  const parts = (adopted?.monorepo?.packages ?? [undefined]).map((home) => {
    const { origin, major, runner: name } = settingsIn(home, settings).adopted ?? {};
    const runner = runners.find((one) => one.name === name);
    return { home, rival: origin && runner && { runner, origin, major, home } };
  });
  if (!parts.some(({ rival }) => rival))
    throw new UsageError(
      'There is no other runner to compare with: neither the "test" script nor a configuration that tmock reads names one.',
    );
  const files = paths.length > 0 ? discoverFiles(given, settings) : [];
  const rivals = parts.flatMap(({ home, rival }) => {
    const named = files
      .filter(({ project = '' }) => home?.projects.includes(project))
      .map(({ file }) => resolve(root, file));
    const own = home ? pathsIn(home, paths, named) : paths;
    return rival && own ? { ...rival, paths: own } : [];
  });
  const titles = new Set(parts.flatMap(({ rival }) => rival?.origin.title ?? []));
  const leftOut = parts.flatMap(({ home, rival }) => (home && !rival ? home.name : []));
  return { rivals, title: [...titles].join(' + '), leftOut };
}

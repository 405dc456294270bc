// Jest's default resolver.
import { isAbsolute, join, resolve } from 'node:path';
import { exports as exportsOf, imports as importsOf, type Options } from 'resolve.exports';
import { foldersUpFrom } from '../../../system/paths.ts';
import { isFile, realpath } from '../../../system/real-fs.ts';
import { readJson } from '../../../system/text.ts';

type Manifest = Record<string, unknown> & { name: string };

/** The options that Jest passes to a resolver, and those that a resolver may add for the default one. */
export interface Search {
  readonly basedir: string;
  readonly conditions?: readonly string[];
  readonly extensions?: readonly string[];
  readonly moduleDirectory?: readonly string[];
  readonly paths?: readonly string[];
  readonly mainFields?: readonly string[];
  packageFilter?(manifest: Manifest, folder: string): Manifest;
}

type PackageMap = (manifest: Manifest, key: string, options: Options) => ReturnType<typeof importsOf>;

const RELATIVE = /^\.\.?(?:[\\/]|$)/;
const NAMES_FOLDER = /(?:^|[\\/])\.{0,2}$/;

export function isPath(specifier: string): boolean {
  return RELATIVE.test(specifier) || isAbsolute(specifier);
}

/** A bare specifier's package, and the path inside it from `.`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const [name = specifier] = /^(?:@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
  return [name, `.${specifier.slice(name.length)}`];
}

function manifestIn(folder: string, { packageFilter }: Search): Manifest | undefined {
  const path = join(folder, 'package.json');
  if (!isFile(path)) return undefined;
  const manifest = (readJson(path) ?? {}) as Manifest;
  return packageFilter?.(manifest, folder) ?? manifest;
}

function asFile(path: string, { extensions = ['.js'] }: Search): string | undefined {
  return ['', ...extensions].map((extension) => path + extension).find(isFile);
}

function asFolder(folder: string, search: Search): string | undefined {
  const manifest = manifestIn(folder, search);
  const mains = (search.mainFields ?? ['main']).map((field) => manifest?.[field]);
  for (const main of mains.filter((one) => typeof one === 'string')) {
    const found = asFile(resolve(folder, main), search) ?? asFile(resolve(folder, main, 'index'), search);
    if (found) return found;
  }
  return asFile(join(folder, 'index'), search);
}

function near(folder: string, specifier: string, search: Search): string | undefined {
  const path = resolve(folder, specifier);
  return (NAMES_FOLDER.test(specifier) ? undefined : asFile(path, search)) ?? asFolder(path, search);
}

/** Follows the `exports` or `imports` of the package in `folder`. */
function mapped(map: PackageMap, manifest: Manifest, folder: string, key: string, search: Search) {
  const { conditions = ['require', 'node'] } = search;
  let targets: readonly string[];
  try {
    targets = map(manifest, key, { conditions, unsafe: true }) ?? [];
  } catch {
    // The package does not offer it under these conditions.
    return undefined;
  }
  return targets.map((target) => locate(target, { ...search, basedir: folder })).find(Boolean);
}

function inPackages(specifier: string, search: Search): string | undefined {
  const { basedir, moduleDirectory = ['node_modules'], paths = [] } = search;
  const above = [...foldersUpFrom(basedir)];
  const [name, subpath] = splitSpecifier(specifier);
  const home = above.find((folder) => isFile(join(folder, 'package.json')));
  const own = home && manifestIn(home, search);
  if (own && specifier.startsWith('#')) return mapped(importsOf, own, home, specifier, search);
  if (own && own.name === name && own.exports) return mapped(exportsOf, own, home, subpath, search);

  const folders = above.flatMap((folder) => moduleDirectory.map((directory) => resolve(folder, directory)));
  for (const folder of new Set([...folders, ...paths])) {
    const manifest = manifestIn(join(folder, name), search);
    if (manifest?.exports) return mapped(exportsOf, manifest, join(folder, name), subpath, search);
    const found = near(folder, specifier, search);
    if (found) return found;
  }
  return undefined;
}

function locate(specifier: string, search: Search): string | undefined {
  return isPath(specifier) ? near(search.basedir, specifier, search) : inPackages(specifier, search);
}

/** The real path of the file that `specifier` names. */
export function findModule(specifier: string, search: Search): string | undefined {
  const found = locate(specifier, search);
  return found && realpath(found);
}

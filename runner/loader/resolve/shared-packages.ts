import { dirname, join } from 'node:path';
import { foldersUpFrom } from '../../system/paths.ts';
import { isFile, namesInFolder, realpath } from '../../system/real-fs.ts';
import { isNamedBy } from './package-names.ts';
import type { Packages } from './packages.ts';

/** Large, and they hold nothing of a test: each file gets a new window, and a compiler turns text into text. */
const SHARED_BY_DEFAULT: readonly string[] = [
  ...['jsdom', 'happy-dom'],
  ...['typescript', 'esbuild', '@swc/core', '@babel/core', '@babel/parser', 'tsx', 'vite', 'rollup', 'prettier'],
];

export interface PackageLists {
  readonly sharedPackages: readonly string[];
  readonly freshPackages: readonly string[];
}

function installedNames(modules: string): string[] {
  return namesInFolder(modules).flatMap((name) =>
    name.startsWith('@') ? namesInFolder(join(modules, name)).map((inner) => `${name}/${inner}`) : name,
  );
}

function findInstalled(name: string, from: string): string | undefined {
  const manifest = [...foldersUpFrom(from)]
    .map((above) => join(above, 'node_modules', name, 'package.json'))
    .find(isFile);
  return manifest && dirname(realpath(manifest));
}

/** Says which packages Node loads, once a worker. */
export class SharedPackages {
  readonly #root: string;
  readonly #lists: PackageLists;
  readonly #packages: Packages;
  #dependencies: ReadonlySet<string> | undefined;

  constructor(root: string, lists: PackageLists, packages: Packages) {
    this.#root = root;
    this.#lists = lists;
    this.#packages = packages;
  }

  includes(name: string): boolean {
    const { sharedPackages, freshPackages } = this.#lists;
    if (isNamedBy(sharedPackages, name)) return true;
    if (isNamedBy(freshPackages, name)) return false;
    this.#dependencies ??= this.#findDependencies();
    return SHARED_BY_DEFAULT.includes(name) || this.#dependencies.has(name);
  }

  /** What the user's shared packages load is shared too, or a test that imports it would get a second instance. */
  #findDependencies(): Set<string> {
    const { sharedPackages } = this.#lists;
    const above = sharedPackages.length > 0 ? [...foldersUpFrom(this.#root)] : [];
    const installed = above.flatMap((folder) => installedNames(join(folder, 'node_modules')));
    const listed = installed.filter((name) => isNamedBy(sharedPackages, name));
    const folders = new Set(listed.flatMap((name) => findInstalled(name, this.#root) ?? []));
    const names = new Set<string>();
    for (const folder of folders) {
      const { dependencies, peerDependencies, optionalDependencies } = this.#packages.nearestManifest(folder);
      for (const name of Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies })) {
        names.add(name);
        const found = findInstalled(name, folder);
        if (found) folders.add(found);
      }
    }
    return names;
  }
}

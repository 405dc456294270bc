import { dirname, join, sep } from 'node:path';
import { foldersUpFrom, toPosix } from '../system/paths.ts';
import { isFile, realpath } from '../system/real-fs.ts';
import type { ProjectLayout } from './resolve/project-layout.ts';
import type { Target } from './resolve/resolver.ts';

const NODE_MODULES = `${sep}node_modules${sep}`;
/** Large tools that hold nothing of a test, or that start processes of their own. */
const ALWAYS_SHARED =
  /^(typescript|esbuild|prettier|jsdom|happy-dom|tsx|vite|rollup|@swc\/core|@babel\/(core|parser))$/;

/** The name and folder of the package that holds a file. */
function packageOf(path: string): { name: string; folder: string } {
  const start = path.lastIndexOf(NODE_MODULES) + NODE_MODULES.length;
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(toPosix(path.slice(start)))?.[0] ?? '';
  return { name, folder: path.slice(0, start + name.length) };
}

const dependenciesByFolder = new Map<string, ReadonlySet<string>>();

/** The names of all that a package depends on, directly or not. */
function allDependencies(top: string, layout: ProjectLayout): ReadonlySet<string> {
  const known = dependenciesByFolder.get(top);
  if (known) return known;
  const names = new Set<string>();
  const folders = new Set([top]);
  for (const folder of folders) {
    const { dependencies, peerDependencies } = layout.packages.nearestManifest(folder);
    for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
      names.add(name);
      const manifests = [...foldersUpFrom(folder)].map((above) => join(above, 'node_modules', name, 'package.json'));
      const manifest = manifests.find(isFile);
      if (manifest) folders.add(dirname(realpath(manifest)));
    }
  }
  dependenciesByFolder.set(top, names);
  return names;
}

/** The packages that one test file evaluates for itself, though other files share Node's copy. */
export class Freshness {
  readonly #layout: ProjectLayout;
  readonly #mocked = new Set<string>();
  #all = false;

  constructor(layout: ProjectLayout) {
    this.#layout = layout;
  }

  /** Returns what it was before. */
  setAll(all: boolean): boolean {
    const before = this.#all;
    this.#all = all;
    return before;
  }

  /** Adds whatever may load `target`. No manifest says which packages use a built-in. */
  addDependantsOf(target: Target): void {
    if (target.kind === 'builtin') this.#all = true;
    else if (target.kind === 'package') this.addDependantsOfPackage(packageOf(target.path).name);
  }

  addDependantsOfPackage(name: string): void {
    this.#mocked.add(name);
  }

  includes(path: string): boolean {
    if (path.endsWith('.node')) return false;
    const { name, folder } = packageOf(path);
    if (ALWAYS_SHARED.test(name)) return false;
    if (this.#all || this.#mocked.has(name)) return true;
    return this.#mocked.size > 0 && [...allDependencies(folder, this.#layout)].some((one) => this.#mocked.has(one));
  }
}

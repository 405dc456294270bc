import { sep } from 'node:path';
import { toPosix } from '../../system/paths.ts';
import type { TransformOptions } from '../compile/compiled.ts';
import { needsCompiling } from '../compile/strip-types.ts';
import { shipsTestFile } from '../package-under-test.ts';
import { Packages } from './packages.ts';
import { Tsconfigs } from './tsconfig.ts';

const NODE_MODULES = `${sep}node_modules${sep}`;
/** A package built on one of these must meet the running copy, and meet it anew in each file. */
const TEST_FRAMEWORKS = ['tmock', 'vitest', '@jest/globals'];
/** Plug-ins for `expect`, `vi` and `jest` that do not say so in their manifest. */
const PLUG_INS = /^(@testing-library\/jest-dom|vitest-.+|jest-(extended|when|.+-mock|mock-.+))$/;

/** What the files on disk say about how each module is to be loaded. */
export class ProjectLayout {
  readonly packages = new Packages();
  readonly tsconfigs = new Tsconfigs();
  /** The one that runs now. */
  testFile: string | undefined;
  readonly #root: string;
  readonly #freshPackages: readonly string[];
  readonly #freshByFolder = new Map<string, boolean>();

  constructor(root: string, freshPackages: readonly string[]) {
    this.#root = `${root}${sep}`;
    this.#freshPackages = freshPackages;
  }

  isInPackage(path: string): boolean {
    // The project itself may lie inside a node_modules folder.
    return path.includes(NODE_MODULES, path.startsWith(this.#root) ? this.#root.length - 1 : 0);
  }

  /** Whether Node loads the file, once a worker. All others are evaluated afresh for each test file. */
  isNative(path: string): boolean {
    if (path.endsWith('.node')) return true;
    return this.isInPackage(path) && !needsCompiling(path) && !this.#isFreshPackage(path);
  }

  transformOptionsFor(path: string): TransformOptions {
    const compilerOptions = this.isInPackage(path) ? {} : this.tsconfigs.emitOptionsFor(path);
    return { format: this.packages.formatOf(path), compilerOptions };
  }

  #isFreshPackage(path: string): boolean {
    const start = path.lastIndexOf(NODE_MODULES) + NODE_MODULES.length;
    const name = /^(?:@[^/]+\/)?[^/]+/.exec(toPosix(path.slice(start)))?.[0] ?? '';
    const folder = path.slice(0, start) + name;
    let isFresh = this.#freshByFolder.get(folder);
    if (isFresh === undefined) {
      const { dependencies, peerDependencies } = this.packages.manifestIn(folder) ?? {};
      isFresh =
        PLUG_INS.test(name) ||
        this.#freshPackages.some((wanted) =>
          wanted.endsWith('*') ? name.startsWith(wanted.slice(0, -1)) : name === wanted,
        ) ||
        TEST_FRAMEWORKS.some((framework) => dependencies?.[framework] ?? peerDependencies?.[framework]) ||
        (this.testFile !== undefined && shipsTestFile(folder, this.#root, this.testFile));
      this.#freshByFolder.set(folder, isFresh);
    }
    return isFresh;
  }
}

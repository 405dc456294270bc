import { sep } from 'node:path';
import type { Adopted } from '../../system/adopted.ts';
import { distDir } from '../../system/install.ts';
import { matchesPath } from '../../system/paths.ts';
import type { TransformOptions } from '../compile/compiled.ts';
import { needsCompiling } from '../compile/strip-types.ts';
import { isNamedBy, NODE_MODULES, packageNameOf } from './package-names.ts';
import { Packages } from './packages.ts';
import { type PackageLists, SharedPackages } from './shared-packages.ts';
import { Tsconfigs } from './tsconfig.ts';

/**
 * Whose a file is, which decides how it is loaded. All but `shared` are evaluated afresh for each test file.
 * - `project`: the profile's rules, aliases and module mocks apply.
 * - `listed`: a package in `freshPackages`. Node's rules apply, but aliases and module mocks reach it.
 * - `package`: Node's rules apply.
 * - `shared`: Node itself loads it, once a worker.
 */
export type Origin = 'project' | 'listed' | 'package' | 'shared';

export interface LayoutSettings extends PackageLists {
  readonly root: string;
  readonly coverage?: { readonly enabled?: boolean; readonly followsIstanbul?: boolean };
  readonly skipsBrokenTsconfig?: boolean;
  readonly adopted?: Adopted;
}

/** What the files on disk say about how each module is to be loaded. */
export class ProjectLayout {
  readonly packages = new Packages();
  readonly tsconfigs: Tsconfigs;
  readonly #root: string;
  readonly #settings: LayoutSettings;
  readonly #shared: SharedPackages;
  readonly #origins = new Map<string, Origin>();

  constructor(settings: LayoutSettings) {
    this.#root = `${settings.root}${sep}`;
    this.#settings = settings;
    this.tsconfigs = new Tsconfigs(settings.skipsBrokenTsconfig);
    this.#shared = new SharedPackages(settings.root, settings, this.packages);
  }

  isInPackage(path: string): boolean {
    // The project itself may lie inside a node_modules folder.
    return path.includes(NODE_MODULES, path.startsWith(this.#root) ? this.#root.length - 1 : 0);
  }

  originOf(path: string): Origin {
    let origin = this.#origins.get(path);
    if (!origin) {
      origin = this.#findOrigin(path);
      this.#origins.set(path, origin);
    }
    return origin;
  }

  transformOptionsFor(path: string): TransformOptions {
    const isInPackage = this.isInPackage(path);
    const { compilerOptions: adopted, assignsFields, jsxImports } = this.#settings.adopted ?? {};
    const compilerOptions: Record<string, unknown> = isInPackage
      ? {}
      : { ...this.tsconfigs.emitOptionsFor(path), ...adopted };
    if (assignsFields && compilerOptions.target === undefined) compilerOptions.useDefineForClassFields ??= false;
    const variant = isInPackage ? undefined : JSON.stringify(adopted);
    const moreImports = jsxImports && /\.[jt]sx$/.test(path) ? jsxImports : undefined;
    const { enabled, followsIstanbul } = this.#settings.coverage ?? {};
    const counting = enabled && followsIstanbul && !isInPackage && { countsDefaults: followsIstanbul };
    const keepsExportOrder =
      this.#settings.adopted?.keepsExportOrder && this.originOf(path) === 'project' ? true : undefined;
    return {
      ...counting,
      keepsExportOrder,
      format: this.packages.formatOf(path),
      isInPackage,
      compilerOptions,
      moreImports,
      variant,
    };
  }

  #findOrigin(path: string): Origin {
    if (path.endsWith('.node') || path.endsWith('.wasm') || path.startsWith(`${distDir}${sep}`)) return 'shared';
    if (needsCompiling(path)) return 'project';
    const { inlinedPaths, externalPaths } = this.#settings.adopted ?? {};
    if (!this.isInPackage(path))
      return matchesPath(externalPaths, path) && !matchesPath(inlinedPaths, path) ? 'package' : 'project';
    const name = packageNameOf(path);
    if (this.#shared.includes(name)) return 'shared';
    if (matchesPath(inlinedPaths, path)) return 'project';
    return isNamedBy(this.#settings.freshPackages, name) ? 'listed' : 'package';
  }
}

import { dirname, extname, isAbsolute, join } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import type { Format } from '../compile/compiled.ts';
import { NODE_MODULES, packageNameOf } from './package-names.ts';

export interface Manifest {
  name?: string;
  type?: string;
  main?: string;
  exports?: unknown;
  sideEffects?: unknown;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

const FORMATS: Record<string, Format> = { '.mjs': 'module', '.mts': 'module', '.cjs': 'commonjs', '.cts': 'commonjs' };

/** Reads each `package.json` once. */
export class Packages {
  readonly #nearest = new Map<string, Manifest>();
  readonly #exportsText = new Map<string, string>();

  manifestIn(folder: string): Manifest | undefined {
    const path = join(folder, 'package.json');
    return isFile(path) ? ((readJson(path) ?? {}) as Manifest) : undefined;
  }

  nearestManifest(folder: string): Manifest {
    let manifest = this.#nearest.get(folder);
    if (!manifest) {
      const isTop = dirname(folder) === folder || folder.endsWith('node_modules');
      manifest = this.manifestIn(folder) ?? (isTop ? {} : this.nearestManifest(dirname(folder)));
      this.#nearest.set(folder, manifest);
    }
    return manifest;
  }

  /** Whether the `exports` of the installed package that holds `path` name one of the conditions. */
  usesAnyOf(conditions: readonly string[], path: string): boolean {
    const start = path.lastIndexOf(NODE_MODULES);
    if (start < 0) return isAbsolute(path);
    const folder = join(path.slice(0, start), NODE_MODULES, packageNameOf(path));
    const text = this.#exportsText.get(folder) ?? JSON.stringify(this.nearestManifest(folder).exports ?? '');
    this.#exportsText.set(folder, text);
    return conditions.some((condition) => text.includes(`"${condition}"`));
  }

  formatOf(path: string): Format {
    return FORMATS[extname(path)] ?? (this.nearestManifest(dirname(path)).type === 'module' ? 'module' : 'commonjs');
  }
}

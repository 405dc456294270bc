import { extname, join, resolve } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import { needsCompiling } from '../compile/strip-types.ts';
import type { ProjectLayout } from './project-layout.ts';

const SOURCES: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.jsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const IMPLIED = ['.ts', '.tsx', '.jsx', '.js', '.json', '.mts', '.mjs', '.cts', '.cjs', '.node'];
const IMPLIED_IN_PACKAGES = ['.js', '.json', '.node', '.mjs', '.ts', '.tsx', '.jsx'];

/** Finds the file that a path stands for, which may leave out its extension or name a folder. */
export class FileCandidates {
  readonly #layout: ProjectLayout;
  readonly #extensionsFor: (importer: string) => readonly string[] | undefined;

  /** `extensionsFor` gives what a path may leave out, where that is configured. */
  constructor(layout: ProjectLayout, extensionsFor: (importer: string) => readonly string[] | undefined) {
    this.#layout = layout;
    this.#extensionsFor = extensionsFor;
  }

  near(path: string, importer: string): string | undefined {
    return this.#asFile(path, importer) ?? this.inFolder(path, importer);
  }

  #asFile(path: string, importer: string): string | undefined {
    const extension = extname(path);
    const inPackage = this.#layout.isInPackage(path);
    const sources = (SOURCES[extension] ?? []).map((source) => path.slice(0, -extension.length) + source);
    const implied = inPackage ? undefined : this.#extensionsFor(importer);
    if (implied) return [path, ...sources, ...implied.map((one) => path + one)].find(isFile);
    // In TypeScript, `./a.js` means `a.ts` even when a built `a.js` lies beside it.
    const named = needsCompiling(importer) && !inPackage ? [...sources, path] : [path, ...sources];
    return (
      named.find(isFile) ?? (inPackage ? IMPLIED_IN_PACKAGES : IMPLIED).map((implied) => path + implied).find(isFile)
    );
  }

  inFolder(folder: string, importer: string): string | undefined {
    const main = this.#layout.packages.manifestIn(folder)?.main;
    const entries = typeof main === 'string' ? [resolve(folder, main), resolve(folder, main, 'index')] : [];
    for (const entry of [...entries, join(folder, 'index')]) {
      const found = this.#asFile(entry, importer);
      if (found) return found;
    }
    return undefined;
  }
}

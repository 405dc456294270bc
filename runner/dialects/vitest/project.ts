import { dirname } from 'node:path';
import { loadPicomatch } from '../../system/install.ts';
import { toPosix } from '../../system/paths.ts';
import type { Pipeline } from '../../system/pipeline.ts';
import { realpath } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import type { Adoption } from '../common/adoption.ts';
import { escapeRegExp, isPlainObject, type Values } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';

/** One configuration, with the script's flags laid over it, on its way into an adoption. */
export interface Project {
  readonly adoption: Adoption;
  readonly major: number;
  /** The keys that are Vite's. */
  readonly vite: Values;
  readonly test: Values;
  /** `test` of the top, which decides some things for all projects. */
  readonly topTest: Values;
  readonly root: string;
  /** How to run the project's own Vite, if that is installed. */
  readonly pipeline: Pipeline | undefined;
  /** A plug-in may follow the `paths` of `tsconfig.json`. */
  readonly mayMapPaths: boolean;
  /** Where the globs of test files start. */
  readonly dir: string;
}

/** The keys below a key, which may hold something else or nothing. */
export function keysOf(value: unknown): Values {
  return isPlainObject(value) ? value : {};
}

/** The `package.json` of the Vite that the project's Vitest uses, or else of the project's own. */
export function viteManifestOf(root: string): string | undefined {
  const runner = installedManifest('vitest', root);
  return installedManifest('vite', runner ? dirname(realpath(runner)) : root);
}

/** Its major version, if it is installed. */
export function viteMajorOf({ root }: Project): number | undefined {
  const manifest = viteManifestOf(root);
  return manifest ? Number.parseInt((readJson(manifest) as { version: string }).version, 10) : undefined;
}

/** The source of a regular expression for the absolute paths that a glob from `root`, or an expression, matches. */
export function pathPattern(given: unknown, root: string): string {
  if (given instanceof RegExp) return given.source;
  const glob = String(given).replace(/^\.\//, '');
  const { source } = loadPicomatch().makeRe(glob, { dot: true });
  return /^(\*\*|\/)/.test(glob) ? source : `^${escapeRegExp(toPosix(root))}/${source.slice(1)}`;
}

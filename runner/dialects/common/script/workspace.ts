// The packages of a monorepo, as each tool lists them.
import { delimiter, dirname, join, resolve } from 'node:path';
import type * as Yaml from 'js-yaml';
import fastGlob from '../../../plan/fast-glob.cts';
import { loadBuiltLibrary } from '../../../system/install.ts';
import { foldersUpFrom } from '../../../system/paths.ts';
import { isFile } from '../../../system/real-fs.ts';
import { messageOf, readText } from '../../../system/text.ts';
import { UnknownValue } from './words.ts';

type Fields = Readonly<Record<string, unknown>>;

/** A folder with a `package.json`. */
export interface Package {
  readonly folder: string;
  readonly manifest: Fields;
}

export interface Workspace {
  readonly root: Package;
  /** By folder, and without the root. */
  readonly members: readonly Package[];
  /** What the file that lists them says besides. */
  readonly settings: Fields;
}

/** The file that lists the packages. */
export type Listing = 'package.json' | 'pnpm-workspace.yaml' | 'lerna.json';

/** A file of settings, which need not exist. Throws an `UnknownValue` if it cannot be read. */
export function readSettings(path: string, parse: (text: string) => unknown = JSON.parse): Fields | undefined {
  try {
    return isFile(path) ? Object(parse(readText(path))) : undefined;
  } catch (error) {
    throw new UnknownValue(`${path} cannot be read (${messageOf(error).split('\n')[0]})`);
  }
}

export function packageAt(folder: string): Package | undefined {
  const manifest = readSettings(join(folder, 'package.json'));
  return manifest && { folder, manifest };
}

export function nameOf({ manifest }: Package): string {
  return typeof manifest.name === 'string' ? manifest.name : '';
}

export function scriptsOf({ manifest }: Package): Record<string, string> {
  return Object.fromEntries(
    Object.entries(Object(manifest.scripts)).filter(([, text]) => typeof text === 'string'),
  ) as Record<string, string>;
}

function globsIn(listing: Listing, settings: Fields | undefined): string[] | undefined {
  const given = listing === 'package.json' ? settings?.workspaces : settings;
  const globs = Array.isArray(given) ? given : (given as Fields | undefined)?.packages;
  return Array.isArray(globs) ? globs.map(String) : undefined;
}

function packagesMatching(globs: readonly string[], folder: string): Package[] {
  const patterns = globs.map((glob) => `${glob.replace(/^(!?)\.\/(?=.)/, '$1').replace(/\/$/, '')}/package.json`);
  const ignore = ['**/node_modules/**', '**/bower_components/**'];
  const found = fastGlob().sync(patterns, { cwd: folder, ignore, suppressErrors: true });
  const folders = new Set(found.map((path) => dirname(resolve(folder, path))));
  return [...folders].sort().flatMap((one) => (one === folder ? [] : (packageAt(one) ?? [])));
}

/** The nearest workspace at or above `folder`. Where one folder has several of the `listings`, the first counts. */
export function findWorkspace(folder: string, ...listings: Listing[]): Workspace | undefined {
  for (const above of foldersUpFrom(folder))
    for (const listing of listings) {
      const parse = listing.endsWith('.yaml')
        ? (text: string) => loadBuiltLibrary<typeof Yaml>('js-yaml').load(text)
        : undefined;
      const settings = readSettings(join(above, listing), parse);
      const globs = globsIn(listing, settings);
      if (!settings || !globs) continue;
      const root = packageAt(above) ?? { folder: above, manifest: {} };
      return { root, members: packagesMatching(globs, above), settings };
    }
  return undefined;
}

/** Yarn 1 passes over a glob that starts with `!`. */
export function membersForYarn1({ root, settings }: Workspace): Package[] {
  const globs = globsIn('package.json', settings) ?? [];
  return packagesMatching(
    globs.filter((glob) => !glob.startsWith('!')),
    root.folder,
  );
}

/** Yarn lets a member list members of its own. */
export function withNestedMembers(members: readonly Package[]): Package[] {
  const found = new Map(members.map((one) => [one.folder, one]));
  for (const { folder, manifest } of found.values())
    for (const inner of packagesMatching(globsIn('package.json', manifest) ?? [], folder))
      if (!found.has(inner.folder)) found.set(inner.folder, inner);
  return [...found.values()];
}

/** Those of `among` that a package names as a dependency of any kind. */
export function dependenciesOf({ manifest }: Package, among: readonly Package[]): Package[] {
  const kinds = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];
  const names = new Set(kinds.flatMap((kind) => Object.keys(Object(manifest[kind]))));
  return among.filter((one) => names.has(nameOf(one)));
}

/** All that can be reached from `start` in one step or more. */
function reachedFrom(start: readonly Package[], next: (from: Package) => readonly Package[]): Package[] {
  const found = new Set(start.flatMap(next));
  for (const one of found) for (const further of next(one)) found.add(further);
  return [...found];
}

/** Those of `among` that `start` depends on, however indirectly. */
export function allDependenciesOf(start: readonly Package[], among: readonly Package[]): Package[] {
  return reachedFrom(start, (one) => dependenciesOf(one, among));
}

/** Those of `among` that depend on `start`, however indirectly. */
export function allDependentsOf(start: readonly Package[], among: readonly Package[]): Package[] {
  return reachedFrom(start, (used) => among.filter((one) => dependenciesOf(one, [used]).length > 0));
}

/** As a package manager would, this puts the programs of the packages installed for `folder` within reach. */
export function programPathFor(folder: string, env: NodeJS.ProcessEnv): Record<string, string> {
  const key = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const folders = [...foldersUpFrom(folder)].map((one) => join(one, 'node_modules', '.bin'));
  return { [key]: [...folders, env[key]].join(delimiter) };
}

/** What a package manager sets for the scripts of a package. */
export function variablesOf(home: Package, env: NodeJS.ProcessEnv): Record<string, string> {
  return {
    ...programPathFor(home.folder, env),
    PWD: home.folder,
    npm_package_json: join(home.folder, 'package.json'),
    npm_package_name: nameOf(home),
    npm_package_version: String(home.manifest.version ?? ''),
  };
}

// Reads a configuration and the projects that it lists.
import { basename, dirname, join, resolve } from 'node:path';
import fastGlob from '../../plan/fast-glob.cts';
import { displayPath } from '../../system/paths.ts';
import { isFile, statOf } from '../../system/real-fs.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { runnerConfigsIn } from '../common/detect.ts';
import { loadConfig } from '../common/load-config.ts';
import { readManifest } from '../common/manifest.ts';
import { listOf, type Values } from '../common/values.ts';
import { keysOf } from './project.ts';
import type { ConfigPlace } from './service/vite.ts';
import { mergeConfig, stubOf } from './stubs.ts';

/** A configuration as its author wrote it, with what it inherits. */
export interface Source {
  readonly path: string;
  readonly values: Values;
  readonly root: string;
  /** Where Vite finds it. Undefined if it cannot. */
  readonly place: ConfigPlace | undefined;
}

/** One of the listed projects. */
export interface ListedProject extends Source {
  readonly name: string;
  readonly outerNames: readonly string[];
  /** Of what loading it has found wrong. */
  readonly warnings: readonly string[];
}

const WORKSPACE_FILES = ['workspace', 'projects'].flatMap((stem) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'].map((extension) => `vitest.${stem}.${extension}`),
);

function viteContext({ context }: Adoption): object {
  return { mode: context.args.flags.mode ?? 'test', command: 'serve', isSsrBuild: false, isPreview: false };
}

export function placeOf(path: string): ConfigPlace {
  return { file: basename(path) === 'package.json' ? undefined : path };
}

export async function load(path: string, top: Adoption): Promise<Values> {
  if (basename(path) === 'package.json') return {};
  // Configurations look at these to see that they are read for tests.
  process.env.NODE_ENV ??= 'test';
  process.env.VITEST ??= 'true';
  const major = top.context.major as number;
  return loadConfig(path, top, { stubOf: (name) => stubOf(name, major, path), argument: viteContext(top) });
}

/** The configuration that Vitest finds in a folder, or else the path of its `package.json`. */
export function configIn(folder: string, top: Adoption): string {
  return runnerConfigsIn(folder, [top.runner], undefined, true)[0]?.path ?? join(folder, 'package.json');
}

/** The entries of `projects` or, before version 4, of the workspace. Their paths start from `folder`. */
async function entriesOf({ values, root }: Source, top: Adoption): Promise<{ list: unknown; folder: string }> {
  const { major, version, args } = top.context;
  const { projects, workspace } = keysOf(values.test);
  const hasWorkspaces = version === undefined || Number(major) < 4;
  if (workspace && !hasWorkspaces)
    throw new UsageError(`"test.workspace" in ${basename(top.path)} is gone since Vitest 4. Use "test.projects".`);
  const beside = WORKSPACE_FILES.map((name) => join(top.folder, name)).find((path) => hasWorkspaces && isFile(path));
  const listed = (Number(major) >= 3 ? projects : undefined) ?? args.flags.workspace ?? workspace ?? beside;
  if (typeof listed !== 'string') return { list: listed, folder: root };
  const path = resolve(root, listed);
  return { list: await load(path, top), folder: Number(major) < 3 ? dirname(path) : root };
}

function configsMatching(entries: readonly string[], root: string, top: Adoption): string[] {
  const patterns = entries.map((entry) => entry.replace('<rootDir>', root).replace(/(?<=.)\/$/, ''));
  const globs = patterns.filter((one) => fastGlob().isDynamicPattern(one));
  const named = patterns.filter((one) => !globs.includes(one)).map((one) => resolve(root, one));
  const missing = named.find((path) => !statOf(path));
  if (missing) throw new UsageError(`The project ${displayPath(top.context.cwd, missing)} does not exist.`);
  const options = { cwd: root, dot: true, onlyFiles: false, absolute: true, ignore: ['**/node_modules/**'] };
  // A glob such as `packages/*` also meets files that are no configuration.
  const found = fastGlob()
    .sync(globs, options)
    .filter((path) => !isFile(path) || /\.[cm]?[jt]s$/.test(path));
  return [...new Set([...named, ...found.sort()].map((path) => (isFile(path) ? resolve(path) : configIn(path, top))))];
}

function nameOf({ test }: Values, otherwise: unknown): string {
  const { name } = keysOf(test);
  return String(keysOf(name).label ?? (name || otherwise));
}

/** `index` is the entry's among the projects of `outer`, and undefined in a workspace file. */
async function inlineProject(
  { extends: given, ...own }: Values,
  index: number | undefined,
  outer: Source,
  top: Adoption,
): Promise<Source> {
  const isNewest = Number(top.context.major) >= 5;
  const base = given ?? isNewest;
  const path = typeof base === 'string' ? resolve(outer.root, base) : outer.path;
  const inherited = !base ? {} : path === outer.path ? outer.values : await load(path, top);
  const { projects: _projects, tags: _tags, name, root, globalSetup, ...test } = keysOf(inherited.test);
  const alsoInherited = isNewest ? path !== top.path && { globalSetup } : { name, root, globalSetup };
  const values = mergeConfig({ ...inherited, test: { ...test, ...alsoInherited } }, own);
  const ownRoot = keysOf(values.test).root ?? own.root ?? '';
  const extended = base ? placeOf(path) : { file: undefined };
  const place = index !== undefined ? { file: outer.path, index, base: extended } : own.plugins ? undefined : extended;
  return { path: outer.path, values, root: resolve(outer.root, String(ownRoot)), place };
}

/** Undefined if the configuration has no list of projects. `chain` holds the configurations that have led to it. */
export async function listProjects(
  outer: Source,
  top: Adoption,
  chain: readonly string[] = [],
): Promise<ListedProject[] | undefined> {
  const { list, folder } = await entriesOf(outer, top);
  if (!list) return undefined;
  const shown = displayPath(top.context.cwd, outer.path);
  if (chain.includes(outer.path)) throw new UsageError(`The projects of ${shown} lead back to it.`);
  const given = listOf<unknown>(list).map((one) => (typeof one === 'function' ? one(viteContext(top)) : one));
  const entries = await Promise.all(given);
  const listed: ListedProject[] = [];
  const add = (source: Source, name: string, known: number): void =>
    void listed.push({ ...source, name, outerNames: [], warnings: top.warnings.splice(known) });

  for (const [index, entry] of entries.filter((one) => typeof one !== 'string').entries()) {
    const known = top.warnings.length;
    const { projects, workspace } = keysOf(outer.values.test);
    const place = list === (projects ?? workspace) ? entries.indexOf(entry) : undefined;
    const source = await inlineProject(keysOf(entry), place, { ...outer, root: folder }, top);
    add(source, nameOf(source.values, index), known);
  }
  const patterns = entries.filter((one) => typeof one === 'string');
  for (const path of configsMatching(patterns, folder, top)) {
    const known = top.warnings.length;
    const isOuter = path === outer.path;
    const values = isOuter ? outer.values : await load(path, top);
    const { root, projects } = keysOf(values.test);
    const source = isOuter
      ? outer
      : { path, values, root: resolve(dirname(path), String(root ?? '')), place: placeOf(path) };
    const name = nameOf(values, readManifest(join(dirname(path), 'package.json')).name ?? basename(dirname(path)));
    const nests = projects && !isOuter && Number(top.context.major) >= 5;
    const nested = nests ? await listProjects(source, top, [...chain, outer.path]) : undefined;
    if (!nested) add(source, name, known);
    for (const one of nested ?? [])
      listed.push({ ...one, name: `${name} (${one.name})`, outerNames: [name, ...one.outerNames] });
  }
  if (listed.length === 0) throw new UsageError(`The list of projects of ${shown} leads to no project.`);
  return listed;
}

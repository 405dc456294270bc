import { basename, join, resolve } from 'node:path';
import { DEFAULT_INCLUDE } from '../../plan/discover.ts';
import fastGlob from '../../plan/fast-glob.cts';
import { toPosix } from '../../system/paths.ts';
import { isFile, statOf } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import type { Reader } from '../common/reader.ts';
import { listOf, type Values } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';
import { adoptProject, adoptRun } from './config.ts';
import { adoptCoverage } from './coverage.ts';
import { asEnvironment } from './global-setup.ts';
import { withPreset } from './preset.ts';
import { RootDir } from './root-dir.ts';
import { configIn, configOfFlag, readConfig, valuesOfFlags } from './sources.ts';
import { table } from './table.ts';
import { pathFilters } from './test-files.ts';
import { onlyCompiles } from './transformers.ts';

/** A configuration with its preset below it, and the script's flags above. */
interface Completed {
  readonly values: Values;
  readonly root: RootDir;
}

/** Whether a `jest` key that says only how to compile is the one sign of Jest. */
function isGuess({ path, folder, isInUse }: Adoption, { rootDir: _, ...values }: Values): boolean {
  if (isInUse || basename(path) !== 'package.json') return false;
  if (Object.keys(values).join() !== 'transform' || statOf(join(folder, '__mocks__'))) return false;
  return onlyCompiles(values.transform as Values) && !installedManifest('jest', folder);
}

async function complete(own: Values, adoption: Adoption): Promise<Completed> {
  const given = { ...own, ...valuesOfFlags(adoption) };
  const root = new RootDir(String(given.rootDir), adoption);
  adoption.name = ((own.displayName as Values | undefined)?.name ?? own.displayName) as string | undefined;
  const values = await withPreset(given, root, adoption);
  adoption.name ??= ((values.displayName as Values | undefined)?.name ?? values.displayName) as string | undefined;
  return { values, root };
}

/** Refuses the keys that the table says to. The pipeline sees to the flags. */
function check({ values }: Completed, adoption: Adoption): void {
  const { haste: _, ...flags } = adoption.context.args.flags;
  adoption.checkKeys(Object.fromEntries(Object.entries(values).filter(([key]) => !(key in flags))));
}

/** The configurations that an entry of `projects` names. A relative one starts from where Jest does. */
function projectConfigs(entry: string, top: Adoption, root: RootDir): string[] {
  const path = resolve(top.context.cwd, root.expand(entry));
  const options = { cwd: top.context.cwd, onlyFiles: false, absolute: true };
  const glob = toPosix(entry).replace(/^<rootDir>/, () => fastGlob().convertPathToPattern(root.path));
  const found = statOf(path) ? [path] : fastGlob().sync(glob.replace(/\/$/, ''), options).sort();
  if (found.length === 0) throw root.missing('projects', entry, 'file or folder');
  return found.flatMap((one) =>
    isFile(one) ? (/\.([cm]?[jt]s|json)$/.test(one) ? resolve(one) : []) : configIn(resolve(one)),
  );
}

async function addProjects(top: Adoption, run: Completed): Promise<Completed[]> {
  const added: Completed[] = [];
  const add = async (own: Values, project: Adoption): Promise<void> => {
    const one = await complete(own, project);
    check(one, project);
    // Jest reads these for the whole run, and ignores them in a project.
    const { testTimeout, maxConcurrency, testNamePattern } = run.values;
    adoptRun({ ...one.values, testTimeout, maxConcurrency, testNamePattern }, project, one.root);
    adoptProject(one.values, project, one.root);
    added.push(one);
  };
  for (const entry of listOf<string | Values>(run.values.projects)) {
    if (typeof entry === 'string')
      for (const path of projectConfigs(entry, top, run.root)) {
        const project = top.addProject(path);
        await add(await readConfig(project), project);
      }
    else {
      // Here `<rootDir>` is the configuration's folder, and a relative path starts from where Jest does.
      const rootDir = String(entry.rootDir ?? '<rootDir>').replace(/^<rootDir>/, () => top.folder);
      await add({ ...entry, rootDir: resolve(top.context.cwd, rootDir) }, top.addProject(top.path));
    }
  }
  return added;
}

export const reader: Reader = {
  table,
  async read(top) {
    const { flags } = top.context.args;
    const own = configOfFlag(top) ?? (await readConfig(top));
    const run = await complete(own, top);
    check(run, top);
    if (isGuess(top, own)) {
      top.config.include = [...DEFAULT_INCLUDE, '**/__tests__/**/*.@(js|jsx|mjs|cjs|ts|tsx|mts|cts)'];
      top.adopted = { isGuess: true };
      return;
    }
    top.projectPatterns = [...listOf(flags.selectProjects), ...listOf(flags.ignoreProjects).map((name) => `!${name}`)];
    adoptRun(run.values, top, run.root);
    const projects = await addProjects(top, run);
    if (listOf(run.values.projects).length === 0) adoptProject(run.values, top, run.root);
    adoptCoverage(top, run, projects);
    top.adopted = { ...top.adopted, pathFilters: pathFilters(top, run.values, run.root) };
  },
  asEnvironment,
  comparison: async () => (await import('./comparison.ts')).comparison,
};

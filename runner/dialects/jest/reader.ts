import { basename, join, resolve } from 'node:path';
import { isFile, statOf } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig } from '../common/load-config.ts';
import { readManifest } from '../common/manifest.ts';
import { projectConfigs } from '../common/projects.ts';
import type { Reader } from '../common/reader.ts';
import { listOf, type Values } from '../common/values.ts';
import { adoptJest } from './config.ts';
import { asEnvironment } from './global-setup.ts';
import { stubOf } from './stubs.ts';
import { table } from './table.ts';

function load(path: string, adoption: Adoption): Promise<Values> {
  // Configurations look at this to see that they are read for tests.
  process.env.NODE_ENV ??= 'test';
  return loadConfig(path, adoption, { stubOf });
}

/** What `react-scripts test` would have passed to Jest. */
function reactScriptsDefaults(folder: string): Values {
  const setup = ['js', 'jsx', 'ts', 'tsx'].map((extension) => join(folder, 'src', `setupTests.${extension}`));
  return {
    roots: ['<rootDir>/src'],
    testEnvironment: 'jsdom',
    resetMocks: true,
    setupFilesAfterEnv: setup.filter(isFile),
  };
}

async function readValues(adoption: Adoption): Promise<Values> {
  const { path, folder } = adoption;
  if (basename(path) !== 'package.json') return load(path, adoption);
  const { jest } = readManifest(path);
  const values = typeof jest === 'string' ? await load(resolve(folder, jest), adoption) : (jest as Values);
  const isReactScripts = adoption.context.command?.program === 'react-scripts';
  return { ...(isReactScripts && reactScriptsDefaults(folder)), ...values };
}

/** Whether a `jest` key that says only how to compile is the one sign of Jest. */
function isGuess({ path, folder, isInUse }: Adoption, values: Values): boolean {
  if (isInUse || basename(path) !== 'package.json') return false;
  return Object.keys(values).join() === 'transform' && !statOf(join(folder, '__mocks__'));
}

/** The script's flags, as the keys that they stand for. */
function valuesOfFlags({ env, maxWorkers, runInBand, testTimeout, passWithNoTests }: Values): Values {
  const values = {
    testEnvironment: env,
    maxWorkers: runInBand ? 1 : maxWorkers,
    testTimeout: testTimeout && Number(testTimeout),
    passWithNoTests,
  };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function translate({ projects: _, ...own }: Values, adoption: Adoption, isGuessed = false): Promise<void> {
  const values = { ...own, ...valuesOfFlags(adoption.context.args.flags) };
  adoption.name = ((own.displayName as Values | undefined)?.name ?? own.displayName) as string | undefined;
  adoption.checkKeys(values);
  return adoptJest(values, adoption, isGuessed, (path) => load(path, adoption));
}

/** A relative `rootDir` of an inline project starts from where Jest does, and not from the configuration. */
function withRootDir(project: Values, { folder, context }: Adoption): Values {
  const given = String(project.rootDir ?? '<rootDir>');
  return {
    ...project,
    rootDir: resolve(
      context.cwd,
      given.replace(/^<rootDir>/, () => folder),
    ),
  };
}

export const reader: Reader = {
  table,
  async read(top) {
    const { flags, positionals } = top.context.args;
    const values = await readValues(top);
    top.projectPatterns = [...listOf(flags.selectProjects), ...listOf(flags.ignoreProjects).map((name) => `!${name}`)];
    await translate(values, top, isGuess(top, values));
    const entries = listOf<string | Values>(values.projects);
    const globs = entries.filter((entry) => typeof entry === 'string');
    for (const path of projectConfigs(
      globs.map((glob) => glob.replace(/^(!?)<rootDir>/, '$1.')),
      top,
    )) {
      const project = top.addProject(path);
      await translate(await readValues(project), project);
    }
    for (const entry of entries)
      if (typeof entry !== 'string') await translate(withRootDir(entry, top), top.addProject(top.path));
    // Jest has one time-out for the whole run.
    for (const { config } of top.projects) config.timeout = top.config.timeout ?? config.timeout;
    top.config.silent = flags.silent as boolean | undefined;
    top.adopted = { ...top.adopted, pathFilters: positionals.map((source) => top.regExp('a path', source)) };
  },
  asEnvironment,
  comparison: async () => (await import('./comparison.ts')).comparison,
};

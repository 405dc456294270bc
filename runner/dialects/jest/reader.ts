import { basename, join, resolve } from 'node:path';
import { isFile, statOf } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig, readManifest } from '../common/load-config.ts';
import { projectConfigs } from '../common/projects.ts';
import type { Reader } from '../common/reader.ts';
import { listOf, type Values } from '../common/values.ts';
import { adoptJest } from './config.ts';
import { asEnvironment } from './global-setup.ts';
import { stubOf } from './stubs.ts';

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
  const { jest, scripts } = readManifest(path);
  const values = typeof jest === 'string' ? await load(resolve(folder, jest), adoption) : (jest as Values);
  const isReactScripts = String((scripts as Values)?.test).includes('react-scripts test');
  return { ...(isReactScripts && reactScriptsDefaults(folder)), ...values };
}

/** Whether a `jest` key that says only how to compile is the one sign of Jest. */
function isGuess({ path, folder, isInUse }: Adoption, values: Values): boolean {
  if (isInUse || basename(path) !== 'package.json') return false;
  return Object.keys(values).join() === 'transform' && !statOf(join(folder, '__mocks__'));
}

function translate({ projects: _, ...values }: Values, adoption: Adoption, isGuessed = false): Promise<void> {
  return adoptJest(values, adoption, isGuessed, (path) => load(path, adoption));
}

export const reader: Reader = {
  async read(top) {
    const values = await readValues(top);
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
    for (const entry of entries) if (typeof entry !== 'string') await translate(entry, top.addProject(top.path));
  },
  asEnvironment,
};

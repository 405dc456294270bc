import { basename, join, resolve } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig } from '../common/load-config.ts';
import { projectConfigs } from '../common/projects.ts';
import type { Reader } from '../common/reader.ts';
import { listOf, type Values } from '../common/values.ts';
import { adoptVitest } from './config.ts';
import { asEnvironment } from './global-setup.ts';
import { mergeConfig, stubOf } from './stubs.ts';

type Entry = string | Values;

const VITE_CONTEXT = { mode: 'test', command: 'serve', isSsrBuild: false, isPreview: false };
const WORKSPACE_FILES = ['ts', 'mts', 'js', 'mjs', 'json'].map((extension) => `vitest.workspace.${extension}`);

async function load(path: string, adoption: Adoption): Promise<Values> {
  if (basename(path) === 'package.json') return {};
  // Configurations look at these to see that they are read for tests.
  process.env.NODE_ENV ??= 'test';
  process.env.VITEST ??= 'true';
  return loadConfig(path, adoption, { stubOf, argument: VITE_CONTEXT });
}

/** The list of projects, from the configuration or else from the workspace file. */
async function projectEntries(values: Values, top: Adoption): Promise<Entry[]> {
  const { projects, workspace } = (values.test ?? {}) as Values;
  const listed = projects ?? workspace ?? WORKSPACE_FILES.find((name) => isFile(join(top.folder, name)));
  const entries = typeof listed === 'string' ? await load(resolve(top.folder, listed), top) : listed;
  return Promise.all(listOf<Entry | (() => Entry)>(entries).map((one) => (typeof one === 'function' ? one() : one)));
}

function translate(values: Values, adoption: Adoption): Promise<void> {
  const { projects: _projects, workspace: _workspace, ...test } = (values.test ?? {}) as Values;
  return adoptVitest({ ...values, test }, adoption);
}

async function adoptInline({ extends: base, ...own }: Values, topValues: Values, top: Adoption): Promise<void> {
  const project = top.addProject(top.path);
  const inherited = typeof base === 'string' ? await load(resolve(top.folder, base), project) : base && topValues;
  await translate(inherited ? mergeConfig(inherited as Values, own) : own, project);
}

export const reader: Reader = {
  async read(top) {
    const values = await load(top.path, top);
    const entries = await projectEntries(values, top);
    await translate(values, top);
    const globs = entries.filter((entry) => typeof entry === 'string');
    for (const path of projectConfigs(globs, top)) {
      const project = top.addProject(path);
      await translate(await load(path, project), project);
    }
    for (const entry of entries) if (typeof entry !== 'string') await adoptInline(entry, values, top);
  },
  asEnvironment,
};

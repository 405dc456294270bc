import { basename, dirname, join, resolve } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig } from '../common/load-config.ts';
import { readManifest } from '../common/manifest.ts';
import { projectConfigs } from '../common/projects.ts';
import type { Reader } from '../common/reader.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import { filtersOf } from './args.ts';
import { adoptVitest } from './config.ts';
import { asEnvironment } from './global-setup.ts';
import { mergeConfig, stubOf } from './stubs.ts';
import { table } from './table.ts';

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

/** The script's flags, as the keys of `test` that they stand for. */
function valuesOfFlags({ dir, environment, exclude, testTimeout, globals, passWithNoTests }: Values): Values {
  return { dir, environment, exclude, testTimeout: testTimeout && Number(testTimeout), globals, passWithNoTests };
}

function translate(values: Values, adoption: Adoption): Promise<void> {
  const { cwd, command, args } = adoption.context;
  const { projects: _projects, workspace: _workspace, ...own } = (values.test ?? {}) as Values;
  const test = mergeConfig(own, valuesOfFlags(args.flags));
  adoption.name = ((test.name as Values | undefined)?.label ?? test.name ?? adoption.name) as string | undefined;
  adoption.checkKeys({ ...values, test });
  const { includeSource: _refused, ...rest } = test;
  // Vitest's root is the folder that it starts in, wherever its configuration lies.
  const root = values.root ?? (command && !adoption.isProject ? cwd : undefined);
  return adoptVitest({ ...values, root, test: rest }, adoption);
}

async function adoptInline({ extends: base, ...own }: Values, topValues: Values, top: Adoption): Promise<void> {
  const project = top.addProject(top.path);
  const inherited = typeof base === 'string' ? await load(resolve(top.folder, base), project) : base && topValues;
  await translate(inherited ? mergeConfig(inherited as Values, own) : own, project);
}

export const reader: Reader = {
  table,
  async read(top) {
    const values = await load(top.path, top);
    const entries = await projectEntries(values, top);
    await translate(values, top);
    const { args } = top.context;
    top.projectPatterns = listOf(args.flags.project);
    top.config.silent = args.flags.silent as boolean | undefined;
    top.adopted = {
      ...top.adopted,
      pathFilters: filtersOf(args).map((text) => escapeRegExp(text.replace(/^\.\//, ''))),
    };
    const globs = entries.filter((entry) => typeof entry === 'string');
    for (const path of projectConfigs(globs, top)) {
      const project = top.addProject(
        path,
        String(readManifest(join(path, '..', 'package.json')).name ?? basename(dirname(path))),
      );
      await translate(await load(path, project), project);
    }
    for (const entry of entries) if (typeof entry !== 'string') await adoptInline(entry, values, top);
  },
  asEnvironment,
  comparison: async () => (await import('./comparison.ts')).comparison,
};

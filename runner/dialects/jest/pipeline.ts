// Decides which entries of `transform` are run.
import { dirname, join } from 'node:path';
import fastGlob from '../../plan/fast-glob.cts';
import { foldersUpFrom } from '../../system/paths.ts';
import type { Pipeline } from '../../system/pipeline.ts';
import { isFile, namesInFolder, realpath } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { readManifest } from '../common/manifest.ts';
import type { Values } from '../common/values.ts';
import { installedManifest, packageOf } from '../common/version.ts';
import { defaultsOf } from './defaults.ts';
import { jest } from './profile.ts';
import type { RootDir } from './root-dir.ts';
import type { TransformEntry, TransformerOptions } from './service/transformer.ts';
import { findModule } from './shared/find-module.ts';
import type { JestOptions } from './shared/options.ts';

const BY_DEFAULT = { '\\.[jt]sx?$': 'babel-jest' };
const BABEL_CONFIG = /^(\.babelrc|babel\.config\.)/;

function hasBabelConfig(root: RootDir, { roots }: JestOptions['config']): boolean {
  const isIn = (folder: string): boolean =>
    namesInFolder(folder).some((name) => BABEL_CONFIG.test(name)) ||
    (isFile(join(folder, 'package.json')) && readManifest(join(folder, 'package.json')).babel !== undefined);
  const below = (cwd: string): string[] =>
    fastGlob().sync('**/.babelrc*', { cwd, ignore: ['**/node_modules'], suppressErrors: true });
  return [...foldersUpFrom(root.path)].some(isIn) || (roots as string[]).some((folder) => below(folder).length > 0);
}

/** Jest brings babel-jest with it, and a package manager may not have hoisted that. */
function broughtByJest(name: string, from: string): string | undefined {
  const basedir = ['jest', '@jest/core', 'jest-config'].reduce<string | undefined>((folder, step) => {
    const manifest = folder && installedManifest(step, folder);
    return manifest && dirname(realpath(manifest));
  }, from);
  return basedir && findModule(name, { basedir, extensions: ['.js'] });
}

/** Undefined if the loader can do all that the project's transformers would. */
export function adoptPipeline(
  values: Values,
  adoption: Adoption,
  root: RootDir,
  own: JestOptions,
): Pipeline | undefined {
  const { cwd, command, major, version = '' } = adoption.context;
  const entries = Object.entries(values.transform ?? BY_DEFAULT).map(([source, entry]): TransformEntry => {
    const [name, options = {}] = (Array.isArray(entry) ? entry : [entry]) as [string, Values?];
    const listed = {
      pattern: adoption.regExp('transform', source),
      name,
      options: adoption.plainData('transform', options),
    };
    const isKnown = jest.passedOver?.some(({ packages }) => packages.includes(name));
    if (isKnown && Object.keys(options).length === 0 && !hasBabelConfig(root, own.config))
      return { ...listed, path: undefined };
    const path = (name === 'babel-jest' ? broughtByJest(name, cwd) : undefined) ?? root.find(name);
    if (!path) adoption.warn(`The transformer ${name}`, 'is not run: it is not installed');
    else if (!/^(<rootDir>|[./]|\w:)/.test(name)) adoption.packages.add(packageOf(name));
    return { ...listed, path };
  });
  const patterns = entries.flatMap(({ pattern, path }) => (path ? pattern : []));
  if (patterns.length === 0) return undefined;

  const { NODE_OPTIONS: _, ...variables } = command?.env ?? {};
  const config = { ...defaultsOf(major), globals: {}, ...own.config, testRegex: [own.config.testRegex ?? []].flat() };
  return {
    ...{ dialect: 'jest', kind: 'compiler', folder: cwd, patterns },
    variables: { NODE_ENV: process.env.NODE_ENV ?? 'test', JEST_WORKER_ID: '1', ...variables },
    options: {
      entries,
      config,
      esmExtensions: own.resolution.esmExtensions,
      passesConfigApart: Number.parseInt(version, 10) < 27,
    } satisfies TransformerOptions,
    ignored: root.patterns(
      'transformIgnorePatterns',
      values.transformIgnorePatterns ?? ['/node_modules/', '\\.pnp\\.[^/]+$'],
    ),
  };
}

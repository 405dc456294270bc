// The places that a configuration of Jest's comes from.
import { basename, dirname, extname, join, resolve } from 'node:path';
import stripJsonComments from 'strip-json-comments';
import { displayPath } from '../../system/paths.ts';
import { isFile, namesInFolder } from '../../system/real-fs.ts';
import { notJson, readText } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig } from '../common/load-config.ts';
import { readManifest } from '../common/manifest.ts';
import { listOf, type Values } from '../common/values.ts';
import { detection } from './detection.ts';
import { stubOf } from './stubs.ts';

const JSON_FLAGS = ['coverageThreshold', 'globals', 'haste', 'moduleNameMapper', 'testEnvironmentOptions', 'transform'];
const NUMBER_FLAGS = ['maxConcurrency', 'seed', 'testTimeout'];

function parseJson(name: string, text: string): Values {
  try {
    return JSON.parse(stripJsonComments(text));
  } catch (error) {
    throw new UsageError(notJson(name, text, error));
  }
}

export async function loadJestConfig(path: string, adoption: Adoption): Promise<Values> {
  if (extname(path) === '.json') return parseJson(displayPath(adoption.context.cwd, path), readText(path));
  // Configurations look at this to see that they are read for tests.
  process.env.NODE_ENV ??= 'test';
  return loadConfig(path, adoption, { stubOf: (name) => stubOf(name, adoption.context.major), needsImports: true });
}

/** The configuration that Jest finds in a folder. */
export function configIn(folder: string): string {
  return join(folder, namesInFolder(folder).find((name) => detection.configFile?.test(name)) ?? 'package.json');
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

/** The values in the file at `adoption.path`, with an absolute `rootDir`. */
export async function readConfig(adoption: Adoption): Promise<Values> {
  const isManifest = basename(adoption.path) === 'package.json';
  const inManifest = isManifest ? readManifest(adoption.path).jest : undefined;
  const path = typeof inManifest === 'string' ? resolve(adoption.folder, inManifest) : adoption.path;
  const isReactScripts = isManifest && adoption.context.command?.program === 'react-scripts';
  const values: Values = {
    ...(isReactScripts && reactScriptsDefaults(adoption.folder)),
    ...(isManifest && path === adoption.path ? (inManifest as Values) : await loadJestConfig(path, adoption)),
  };
  return { ...values, rootDir: resolve(dirname(path), String(values.rootDir ?? '')) };
}

/** The configuration that `--config` holds as JSON, if it does. Any other value must name a file or a folder. */
export function configOfFlag(top: Adoption): Values | undefined {
  const { cwd, args } = top.context;
  const given = listOf(args.flags.config).at(-1);
  if (given === undefined || isFile(resolve(cwd, given))) return undefined;
  if (given.startsWith('{')) {
    const values = parseJson('--config', given);
    return { ...values, rootDir: resolve(cwd, String(values.rootDir ?? '')) };
  }
  top.path = configIn(resolve(cwd, given));
  if (!isFile(top.path)) throw new UsageError(`The test script passes --config ${given}, and there is no such file.`);
  return undefined;
}

/** The script's flags, as the keys that they stand for. */
export function valuesOfFlags({ context: { args, cwd } }: Adoption): Values {
  const { config: _, ...values } = args.flags;
  for (const name of JSON_FLAGS) if (name in values) values[name] = parseJson(`--${name}`, String(values[name]));
  for (const name of NUMBER_FLAGS) if (name in values) values[name] = Number(values[name]);
  if (values.rootDir) values.rootDir = resolve(cwd, String(values.rootDir));
  if (values.runInBand) values.maxWorkers = 1;
  return values;
}

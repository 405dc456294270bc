import type { Namespace } from '../../../loader/interop.ts';
import { displayPath } from '../../../system/paths.ts';
import { messageOf } from '../../../system/text.ts';
import type { FileOpening } from '../../common/opened-file.ts';
import type { Values } from '../../common/values.ts';
import {
  type BuiltInEnvironment,
  builtInEnvironment,
  findEnvironment,
  nearestEnvironment,
} from '../shared/environment-names.ts';
import type { JestOptions } from '../shared/options.ts';
import { BaseEnvironments, type Environment, type EnvironmentClass } from './base-environments.ts';
import { type Pragmas, pragmasOf } from './docblock.ts';

export interface OpenEnvironment {
  readonly environment: Environment;
  /** The built-in one that it is, or extends. */
  readonly base: BuiltInEnvironment;
  /** Gives the file the environment's globals. */
  enter(): void;
}

const { structuredClone } = globalThis;

function optionsIn({ 'jest-environment-options': json }: Pragmas): Values {
  try {
    return typeof json === 'string' ? JSON.parse(json) : {};
  } catch (error) {
    throw new SyntaxError(`The comment with the environment's options must hold JSON: ${messageOf(error)}`);
  }
}

/** The file's comment wins, and then an environment that was given to tmock. */
function nameOf({ 'jest-environment': asked }: Pragmas, { settings }: FileOpening, options: JestOptions): string {
  if (Array.isArray(asked)) throw new Error(`A file has one environment, and this one names ${asked.join(' and ')}.`);
  return asked || (settings.environment === 'node' && options.environment) || settings.environment;
}

async function loadClass(name: string, bases: BaseEnvironments, file: FileOpening, rootDir: string) {
  const path = findEnvironment(name, rootDir);
  if (!path) throw new Error(`The environment "${name}" was not found from ${rootDir}.`);
  const { default: exported } = await file.importApart(path, bases.packages);
  if (typeof exported === 'function') return exported as EnvironmentClass;
  throw new TypeError(`The environment ${displayPath(rootDir, path)} must export a class as its default.`);
}

/** Makes the file's environment, sets it up, and has it torn down when the file ends. */
export async function openEnvironment(file: FileOpening, options: JestOptions): Promise<OpenEnvironment> {
  const { rootDir } = options.resolution;
  const docblockPragmas = pragmasOf(file.source);
  const name = nameOf(docblockPragmas, file, options);
  const builtIn = builtInEnvironment(name);
  const bases = new BaseEnvironments(file, !builtIn || Object.keys(options.globals).length > 0);
  const Class = builtIn ? bases.classFor(builtIn) : await loadClass(name, bases, file, rootDir);

  const testEnvironmentOptions = { ...file.settings.environmentOptions, ...optionsIn(docblockPragmas) };
  const projectConfig = structuredClone({ ...options.config, globals: options.globals, testEnvironmentOptions });
  const context = { console, docblockPragmas, testPath: file.path };
  const config = { globalConfig: projectConfig, projectConfig };
  let environment = new Class(config, context);
  if (!bases.used && file.settings.allowUnsupported?.includes('testEnvironment'))
    environment = new (bases.classFor(nearestEnvironment(displayPath(rootDir, name))))(config, context);
  if (!bases.used)
    throw new Error(
      `The environment ${displayPath(rootDir, name)} makes a context of its own, which tmock cannot run tests in.\n` +
        'Have it extend jest-environment-node or jest-environment-jsdom, or pass --allow-unsupported testEnvironment to go without it.',
    );
  if (!builtIn) file.atEnd(() => environment.teardown?.());
  await environment.setup?.();
  return {
    environment,
    base: bases.used,
    enter() {
      bases.enter();
      environment.global = globalThis as Namespace;
    },
  };
}

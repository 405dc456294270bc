import type { Namespace } from '../../loader/interop.ts';
import { listOf, type Values } from '../common/values.ts';
import type { RootDir } from './root-dir.ts';

/** What one module is for. `adopted.globalSetups` holds it as JSON. */
interface Role {
  readonly setsUp: boolean;
  readonly tearsDown: boolean;
  readonly config: Values;
}

/** The role of each module. One that only tears down comes first, so that it ends last. */
export function globalSetupsOf(values: Values, root: RootDir, config: Values): Record<string, string> {
  const modules = (key: string): string[] => listOf(values[key]).map((name) => root.module(key, name));
  const [setUps, tearDowns] = [modules('globalSetup'), modules('globalTeardown')];
  const roleOf = (path: string): Role => ({
    setsUp: setUps.includes(path),
    tearsDown: tearDowns.includes(path),
    config,
  });
  return Object.fromEntries([...tearDowns, ...setUps].map((path) => [path, JSON.stringify(roleOf(path))]));
}

/** Makes an environment of a `globalSetup` or `globalTeardown` module. Jest does not limit their time. */
export function asEnvironment(exports: Namespace, role: string): object {
  const { setsUp, tearsDown, config } = JSON.parse(role) as Role;
  const main = exports.default;
  if (typeof main !== 'function') throw new TypeError('It must export a function as its default.');
  const run = async (): Promise<void> => void (await main(config, config));
  return { timeout: 0, ...(setsUp && { setUp: run }), ...(tearsDown && { tearDown: run }) };
}

import type { Jest } from '../../src/dialects/jest/jest.ts';
import { beforeEach } from '../../src/suite/index.ts';
import { profileNamed } from '../dialects/profiles.ts';
import type { Namespace } from '../loader/interop.ts';
import { createMetaEnv } from '../loader/modules/meta-env.ts';
import type { WorkerRuntime } from './runtime.ts';

function defineGlobal(dottedName: string, value: unknown): void {
  const steps = dottedName.split('.');
  const last = steps.pop() as string;
  let owner = globalThis as Namespace;
  for (const step of steps) {
    owner[step] ??= {};
    owner = owner[step] as Namespace;
  }
  owner[last] = structuredClone(value);
}

/** Does for one file what Vitest or Jest would do before it. The worker undoes all of it afterwards. */
export function applyAdopted(path: string, runtime: WorkerRuntime): void {
  const { registry } = runtime.current as NonNullable<WorkerRuntime['current']>;
  const { adopted = {}, dialect: configured } = runtime.setup.settings;
  const { dialect } = registry;
  if (dialect !== 'jest') registry.metaEnv = createMetaEnv();
  const variables = profileNamed(dialect)?.variables(runtime.identity) ?? {};
  for (const [name, value] of Object.entries(variables)) process.env[name] ??= value;
  // Libraries take this global as the sign that Jest runs them.
  if (dialect === 'vitest' && configured === 'vitest') Reflect.deleteProperty(globalThis, 'jest');
  Object.assign(process.env, adopted.env);
  for (const [name, value] of Object.entries(adopted.define ?? {})) defineGlobal(name, value);

  const jest = (): Jest => (registry.require('@jest/globals', path) as { jest: Jest }).jest;
  for (const name of Object.keys(adopted.manualMocks ?? {})) runtime.modules('__mocks__').mockPackage(name);
  if (adopted.automock) jest().enableAutomock();
  if (adopted.resetModules) beforeEach(() => void jest().resetModules());
}

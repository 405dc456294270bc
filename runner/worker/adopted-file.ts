import { runInThisContext } from 'node:vm';
import { beforeEach } from '../../src/suite/index.ts';
import { strayErrorRules } from '../../src/suite/stray-errors.ts';
import type { Profile } from '../dialects/common/profile.ts';
import type { Namespace } from '../loader/interop.ts';
import { createMetaEnv } from '../loader/modules/meta-env.ts';
import type { Adopted } from '../system/adopted.ts';
import type { WorkerRuntime } from './runtime.ts';

function defineGlobal(dottedName: string, define: (owner: Namespace, key: string) => unknown): void {
  const steps = dottedName.split('.');
  const last = steps.pop() as string;
  let owner = globalThis as Namespace;
  for (const step of steps) {
    owner[step] ??= {};
    owner = owner[step] as Namespace;
  }
  define(owner, last);
}

function defineGlobals({ define = {}, defineExpressions = {} }: Adopted): void {
  for (const [name, value] of Object.entries(define))
    defineGlobal(name, (owner, key) => Object.assign(owner, { [key]: structuredClone(value) }));
  for (const [name, text] of Object.entries(defineExpressions)) {
    const get = (): unknown => runInThisContext(`(${text})`);
    defineGlobal(name, (owner, key) => Object.defineProperty(owner, key, { get, configurable: true }));
  }
}

/** Does for one file what the other runner would do before it. The worker undoes all of it afterwards. */
export function applyAdopted(path: string, profile: Profile | undefined, runtime: WorkerRuntime): void {
  const { registry, compat } = runtime.current as NonNullable<WorkerRuntime['current']>;
  const { adopted = {}, dialect } = runtime.setup.settings;
  if (profile?.hasMetaEnv !== false) registry.metaEnv = createMetaEnv();
  if (profile?.name === dialect)
    for (const name of profile?.hiddenGlobals ?? []) Reflect.deleteProperty(globalThis, name);
  Object.assign(process.env, profile?.variables(runtime.identity, process.env), adopted.env);
  defineGlobals(adopted);
  if (adopted.stackFrames) Error.stackTraceLimit = adopted.stackFrames;
  const offered = profile?.inSourceSpecifier;
  if (offered) registry.testFileMeta = { path, name: offered, get: () => compat.exportsOf(offered) };
  Object.assign(strayErrorRules(), adopted.strayErrors);

  for (const name of Object.keys(adopted.manualMocks ?? {})) runtime.modules('__mocks__').mockPackage(name);
  profile?.prepareFile?.({ adopted, beforeEach, require: (specifier) => registry.require(specifier, path) });
}

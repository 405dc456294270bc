import { join } from 'node:path';
import { fileScope } from '../../../src/scope/context.ts';
import { strayErrorRules } from '../../../src/suite/stray-errors.ts';
import type { FileOpening } from '../../dialects/common/opened-file.ts';
import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import { directCallerPath } from '../../loader/mocks/caller.ts';
import { ForeignRecord } from '../../loader/modules/records.ts';
import { Registry } from '../../loader/modules/registry.ts';
import { loadLibrary } from '../../system/install.ts';
import { pendingWindow } from '../dom/index.ts';
import { usesTmock } from '../file-profile.ts';
import type { WorkerRuntime } from '../runtime.ts';

/** Makes a global whose value depends on the file that reads it, until something is assigned to it. */
function defineByCaller(name: string, valueFor: (caller: string) => unknown): void {
  const get = (): unknown => valueFor(directCallerPath(get) ?? '');
  const set = (value: unknown): void =>
    void Object.defineProperty(globalThis, name, { value, writable: true, enumerable: true, configurable: true });
  Object.defineProperty(globalThis, name, { get, set, enumerable: false, configurable: true });
}

/** What a profile may ask of the worker to make the running file's surroundings. */
export function fileOpening(file: CompiledModule, runtime: WorkerRuntime): FileOpening {
  const { path, source } = file;
  const { loader, setup, isolation } = runtime;
  const { registry } = runtime.current as NonNullable<WorkerRuntime['current']>;
  const importer = join(setup.settings.configDir, 'package.json');
  return {
    path,
    source,
    usesTmock: usesTmock(file),
    settings: setup.settings,
    requireShared(library) {
      // Watched from now on, so that what the package patches in it is put back.
      isolation.builtin('node:fs');
      return runtime.withTimeoutPaused(() => loadLibrary(library));
    },
    importApart(module, standIns = {}) {
      const apart = new Registry(loader);
      apart.rules = { ...registry.rules, testFileIsMain: false };
      apart.interceptor = {
        find: (specifier) =>
          Object.hasOwn(standIns, specifier) ? new ForeignRecord(() => ({ exports: standIns[specifier] })) : undefined,
      };
      return apart.import(module, importer);
    },
    import: (specifier) => registry.import(specifier, importer),
    require: (specifier) => registry.require(specifier, importer),
    openWindow: (name, options) => pendingWindow(name, options, path, runtime),
    maskGlobal(name) {
      const real: unknown = Reflect.get(globalThis, name);
      defineByCaller(name, (caller) => (loader.compiler.peek(caller) ? undefined : real));
    },
    keepGlobalForNode(name, own) {
      const present: unknown = Reflect.get(globalThis, name);
      defineByCaller(name, (caller) => (caller.startsWith('node:') ? own : present));
    },
    tellRealErrorsBy: (isReal) => void Object.assign(strayErrorRules(), { isReal }),
    useFinder: (finder) => loader.resolver.useFinder(finder),
    atEnd: (work) => fileScope()?.on('tearDownEnd', work),
  };
}

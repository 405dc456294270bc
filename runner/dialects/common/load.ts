import { dirname, extname } from 'node:path';
import { hasProperties, type Namespace } from '../../loader/interop.ts';
import { describeError, mainRegistry } from '../../loader/modules/main-thread.ts';
import { ForeignRecord, type ModuleRecord } from '../../loader/modules/records.ts';
import { displayPath } from '../../system/paths.ts';
import { readJson } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption, Values } from './adoption.ts';
import { STAND_INS } from './stand-ins.ts';

/** tmock runs no plugin, so loading one would only cost time. */
const VITE_PLUGIN = /^@vitejs\/|^vite-(plugin|tsconfig)|^@vitest\/|\/vite(-plugin.*)?$|^(@rollup\/|rollup-|un)plugin/;

/** Every export makes a plugin that has only a name. */
function namedPlugins(name: string): Namespace {
  const plugin = (): object => ({ name });
  return new Proxy(plugin, {
    get: (_, key) => (key === 'then' || typeof key === 'symbol' ? undefined : key === '__esModule' || plugin),
  }) as unknown as Namespace;
}

/** Evaluates a configuration without the runner that it is for, which may be gone. `context` is for a function. */
export async function loadForeign(path: string, adoption: Adoption, context?: object): Promise<Values> {
  const { cacheDir } = adoption;
  const registry = mainRegistry({ root: dirname(path), cacheDir, alias: {}, conditions: [], freshPackages: [] });
  const standIn = (exports: Namespace): ModuleRecord => new ForeignRecord(() => ({ exports, namespace: exports }));
  registry.dialect = 'vitest';
  registry.interceptor = {
    find: (specifier, importer, condition) => {
      if (/^[./#]/.test(specifier)) return undefined;
      if (Object.hasOwn(STAND_INS, specifier)) return standIn(STAND_INS[specifier] as Namespace);
      if (VITE_PLUGIN.test(specifier)) return standIn(namedPlugins(specifier));
      try {
        registry.resolve(specifier, importer, condition);
        return undefined;
      } catch {
        adoption.warn(`The import of '${specifier}'`, 'is not installed, so what it would set is missing');
        return standIn(namedPlugins(specifier));
      }
    },
  };
  let values: unknown;
  try {
    values = extname(path) === '.json' ? readJson(path) : await (await registry.importFile(path)).default;
    if (typeof values === 'function') values = await values(context);
  } catch (error) {
    const problem = `${displayPath(process.cwd(), path)} could not be loaded.\n${describeError(error, process.cwd())}`;
    throw new UsageError(`${problem}\nMend it, or write a tmock.config.ts, which tmock then reads instead.`);
  }
  if (hasProperties(values)) return values;
  throw new UsageError(`${displayPath(process.cwd(), path)} must have an object as its default export.`);
}

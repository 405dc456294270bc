import { basename, dirname, extname } from 'node:path';
import { hasProperties, type Namespace } from '../../loader/interop.ts';
import { describeError, mainRegistry } from '../../loader/modules/main-thread.ts';
import { ForeignRecord, type ModuleRecord } from '../../loader/modules/records.ts';
import { displayPath } from '../../system/paths.ts';
import { readJson } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from './adoption.ts';
import type { Values } from './values.ts';

export interface LoadOptions {
  /** What stands in for a package that the configuration imports. */
  stubOf?(specifier: string): Values | undefined;
  /** An import that is not installed is refused, and not only warned of. */
  readonly needsImports?: boolean;
  /** For a configuration that is a function. */
  readonly argument?: object;
}

/** The key under which a placeholder keeps the options that it was made with. */
export const PLACEHOLDER_ARGUMENTS: unique symbol = Symbol('arguments');

/** Every export makes a plugin that has only a name. */
export function placeholderModule(name: string): Namespace {
  const plugin = (...given: unknown[]): object => {
    const placeholder = { name, [PLACEHOLDER_ARGUMENTS]: given };
    // The real one may be a list, which the configuration spreads.
    return { ...placeholder, [Symbol.iterator]: () => [placeholder].values() };
  };
  const exports: object = new Proxy(plugin, {
    get: (_, key) => (key === 'then' || typeof key === 'symbol' ? undefined : key === '__esModule' || member),
  });
  // A package for several bundlers has a function for each, as in `swc.vite()`.
  const member: object = new Proxy(plugin, { get: (_, key) => Reflect.get(key in plugin ? plugin : exports, key) });
  return exports as Namespace;
}

/** Evaluates a configuration without the runner that it is for, which may be gone. */
export async function loadConfig(path: string, adoption: Adoption, options: LoadOptions = {}): Promise<Values> {
  const { cacheDir } = adoption.context;
  const registry = mainRegistry({
    root: dirname(path),
    cacheDir,
    alias: {},
    conditions: [],
    freshPackages: [],
    skipsBrokenTsconfig: true,
  });
  const recordOf = (exports: Namespace): ModuleRecord => new ForeignRecord(() => ({ exports, namespace: exports }));
  registry.rules = { condition: 'import', interop: 'lenient', lendsCommonJsNames: true };
  registry.interceptor = {
    find: (specifier, importer, condition) => {
      if (/^[./#]/.test(specifier)) return undefined;
      const stub = options.stubOf?.(specifier);
      if (stub) return recordOf(stub);
      try {
        registry.resolve(specifier, importer, condition);
        return undefined;
      } catch {
        const subject = `The import of '${specifier}'`;
        if (options.needsImports) adoption.refuse(specifier, 'it is not installed', `${subject} in ${basename(path)}`);
        else adoption.warn(subject, 'is not installed, so what it would set is missing');
        return recordOf(placeholderModule(specifier));
      }
    },
  };
  let values: unknown;
  try {
    values = extname(path) === '.json' ? readJson(path) : await (await registry.importFile(path)).default;
    if (typeof values === 'function') values = await values(options.argument);
  } catch (error) {
    const problem = `${displayPath(process.cwd(), path)} could not be loaded.\n${describeError(error, process.cwd())}`;
    throw new UsageError(`${problem}\nMend it, or write a tmock.config.ts, which tmock then reads instead.`);
  }
  if (hasProperties(values)) return values;
  throw new UsageError(`${displayPath(process.cwd(), path)} must have an object as its default export.`);
}

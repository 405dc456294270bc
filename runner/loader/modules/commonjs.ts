import Module from 'node:module';
import { dirname } from 'node:path';
import { requireOwn } from '../../system/install.ts';
import { createRequire } from '../resolve/resolver.ts';
import type { Registry } from './registry.ts';

const nodeInternals = Module as unknown as { _nodeModulePaths(folder: string): string[] };

/** A `require` for the file at `path` that goes through the registry. */
export function createRegistryRequire(path: string, registry: Registry): NodeJS.Require {
  const require = (specifier: string): unknown => registry.require(specifier, path);
  const resolve = (specifier: string, options?: { paths?: string[] }): string => {
    if (options?.paths) return createRequire(path).resolve(specifier, options);
    const target = registry.resolve(specifier, path, 'require');
    if (target.kind === 'provided') return requireOwn.resolve(specifier === 'tmock' ? './index.cjs' : './compat.cjs');
    return 'path' in target ? target.path : specifier;
  };
  resolve.paths = (specifier: string): string[] | null => createRequire(path).resolve.paths(specifier);
  const { extensions } = requireOwn;
  return Object.assign(require, {
    resolve,
    cache: registry.requireCache,
    extensions,
    main: undefined,
  }) as NodeJS.Require;
}

export function createCommonJsModule(path: string, registry: Registry): Module {
  const module = new Module(path);
  module.filename = path;
  module.paths = nodeInternals._nodeModulePaths(dirname(path));
  module.require = createRegistryRequire(path, registry);
  return module;
}

export interface CacheAccess {
  ids(): Iterable<string>;
  get(id: string): unknown;
  set(id: string, module: { exports: unknown }): void;
  delete(id: string): void;
}

/** `require.cache`, so that a test can drop or replace a module as it would under Node. */
export function createRequireCache(access: CacheAccess): NodeJS.Dict<Module> {
  const get = (id: string | symbol): unknown =>
    typeof id === 'string' ? (access.get(id) ?? requireOwn.cache[id]) : undefined;
  return new Proxy(Object.create(null), {
    get: (_, id) => get(id),
    has: (_, id) => get(id) !== undefined,
    ownKeys: () => [...new Set([...access.ids(), ...Object.keys(requireOwn.cache)])],
    getOwnPropertyDescriptor: (_, id) =>
      get(id) === undefined ? undefined : { value: get(id), enumerable: true, configurable: true, writable: true },
    set: (_, id, module) => {
      access.set(String(id), module);
      return true;
    },
    deleteProperty: (_, id) => {
      access.delete(String(id));
      return true;
    },
  });
}

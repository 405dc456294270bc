import { mock } from 'node:test';
import { currentHost } from '../../scope/context.ts';

/** Node's own `mock`. It needs no running test, so only module mocks are tmock's: they have to reach its loader. */
export interface Tracker {
  reset(): void;
  restoreAll(): void;
  module?(specifier: string | URL, options?: ModuleOptions): { restore(): void };
}

interface ModuleOptions {
  readonly defaultExport?: unknown;
  readonly namedExports?: object;
  readonly exports?: { readonly default?: unknown };
}

function mockModule(specifier: string, options: ModuleOptions): () => void {
  const { default: exported = options.defaultExport, ...named } = { ...options.namedExports, ...options.exports };
  // With nothing beside it, the default is also what `require` gives.
  const isCommonJs = exported !== undefined && Object.keys(named).length === 0;
  const exports = isCommonJs ? exported : { ...named, default: exported };
  const modules = currentHost().modules('mock.module()');
  modules.mock(specifier, { factory: () => exports, isCommonJs, reachesPackages: true });
  return () => modules.unmock(specifier);
}

export function createTracker(): Tracker {
  const tracker: Tracker = Reflect.construct(mock.constructor, []);
  if (!tracker.module) return tracker;
  const undo = new Set<() => void>();
  const { restoreAll } = tracker;
  tracker.module = (specifier, options = {}) => {
    const unmock = mockModule(String(specifier), options);
    undo.add(unmock);
    return { restore: () => void (undo.delete(unmock) && unmock()) };
  };
  tracker.restoreAll = () => {
    for (const unmock of undo) unmock();
    undo.clear();
    restoreAll.call(tracker);
  };
  return tracker;
}

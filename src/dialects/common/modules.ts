import type { ModuleHost } from '../../scope/module-host.ts';
import { currentHost } from './kernel.ts';

export type Exports = Record<string, unknown>;

/** The file's modules, once `path` has been checked. */
export function modulesFor(caller: string, path: unknown = ''): ModuleHost {
  if (typeof path === 'string') return currentHost().modules(caller);
  throw new TypeError(`${caller} wants a specifier, or import('…') written in the call, not ${typeof path}.`);
}

// Node's own ways of finding a module, taken before a test or the worker can replace them.
import Module from 'node:module';
import { dirname } from 'node:path';
import { withRealFs } from '../../system/real-fs.ts';

/** As much of a CommonJS module as Node's resolver reads. */
export interface Requirer {
  readonly id?: string;
  readonly filename?: string | null;
  readonly paths?: readonly string[];
}

export interface ResolveOptions {
  readonly paths?: readonly string[];
}

interface NodeInternals {
  _nodeModulePaths(folder: string): string[];
  _resolveFilename(request: string, parent: Requirer | undefined, isMain: boolean, options?: ResolveOptions): string;
}

const { _nodeModulePaths, _resolveFilename } = Module as unknown as NodeInternals;
const pathsByFolder = new Map<string, readonly string[]>();

export const { createRequire } = Module;

/** What `module.paths` starts as. */
export function modulePathsOf(folder: string): readonly string[] {
  let paths = pathsByFolder.get(folder);
  if (!paths) {
    paths = _nodeModulePaths.call(Module, folder);
    pathsByFolder.set(folder, paths);
  }
  return paths;
}

export function resolveAsNode(request: string, parent: Requirer | undefined, options?: ResolveOptions): string {
  return withRealFs(() => _resolveFilename.call(Module, request, parent, false, options));
}

export function requirerAt(filename: string): Requirer {
  return { id: filename, filename, paths: modulePathsOf(dirname(filename)) };
}

/** The conditions that Node was started with. */
export function conditionsOfNode(): string[] {
  const words = [...(process.env.NODE_OPTIONS?.split(/\s+/) ?? []), ...process.execArgv];
  return words.flatMap((word, index) => {
    if (word === '-C' || word === '--conditions') return words[index + 1] ?? [];
    return /^--conditions=(.+)/.exec(word)?.[1] ?? [];
  });
}

import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { importNatively, requireOwn } from '../../system/install.ts';
import { withRealFs } from '../../system/real-fs.ts';
import { codeOf } from '../errors.ts';
import type { Namespace } from '../interop.ts';
import type { Loaded } from './records.ts';

/** Why `require` can refuse an ES module that `import` takes. */
const NEEDS_IMPORT =
  /^ERR_(REQUIRE_ASYNC_MODULE|REQUIRE_ESM|REQUIRE_CYCLE_MODULE|REQUIRE_ESM_RACE_CONDITION|INTERNAL_ASSERTION)$/;

export async function importUrl(url: string): Promise<Loaded> {
  const namespace = await importNatively(url);
  return { exports: namespace, namespace };
}

/** Has Node load a package. It does so at once where it can, so that modules run in the order they are imported. */
export function loadPackage(path: string): Loaded | Promise<Loaded> {
  if (path.endsWith('.wasm')) return importUrl(pathToFileURL(path).href);
  try {
    const exports: unknown = withRealFs(() => requireOwn(path));
    return { exports, namespace: types.isModuleNamespaceObject(exports) ? (exports as Namespace) : undefined };
  } catch (error) {
    if (!NEEDS_IMPORT.test(codeOf(error) ?? '')) throw error;
    return importUrl(pathToFileURL(path).href);
  }
}

/** From Node 22.10. */
const { enableCompileCache, flushCompileCache } = Module as {
  enableCompileCache?(folder: string): unknown;
  flushCompileCache?(): void;
};

/** As `loadPackage`, and has Node keep V8's code in the cache. It would write that at an exit, which a worker never has. */
export function loadPackageCached(path: string, cacheDir: string | undefined): Loaded | Promise<Loaded> {
  if (cacheDir === undefined || !flushCompileCache) return loadPackage(path);
  enableCompileCache?.(join(cacheDir, 'modules', 'shared'));
  const loaded = loadPackage(path);
  flushCompileCache();
  return loaded;
}

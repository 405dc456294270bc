// Yarn's Plug'n'Play. It hooks Node's `require`, so only the loader's other ways of finding a package must ask it.
import Module from 'node:module';
import { join } from 'node:path';
import { foldersUpFrom } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';

interface PnpApi {
  resolveRequest(request: string, issuer: string, options: { conditions: Set<string> }): string | null;
}

const { findPnpApi } = Module as { findPnpApi?(path: string): PnpApi | null };

export function findByPnp(specifier: string, importer: string, conditions: Set<string>): string | undefined {
  try {
    return findPnpApi?.(importer)?.resolveRequest(specifier, importer, { conditions }) ?? undefined;
  } catch {
    return undefined;
  }
}

/** What to do about a package that is not found. */
export function adviceOnMissingPackage(importer: string): string {
  const lacksYarn = !findPnpApi && [...foldersUpFrom(importer)].some((folder) => isFile(join(folder, '.pnp.cjs')));
  return lacksYarn
    ? 'This project uses Plug\'n\'Play. Run "yarn tmock", or set "nodeLinker: node-modules" in .yarnrc.yml.'
    : 'Is it installed, or missing from "paths" in tsconfig.json?';
}

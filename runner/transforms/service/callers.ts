import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { distDir } from '../../system/install.ts';

const DEPTH = 30;
/** A configuration that a tool has bundled, in order to import it. */
const BUNDLED_CONFIGURATION = /\.timestamp-[\w-]+\.[cm]js$/;

export function isBundledConfiguration(path: string): boolean {
  return BUNDLED_CONFIGURATION.test(path);
}

export function isInPackage(path: string, root: string): boolean {
  // The project itself may lie inside a node_modules folder.
  const start = path.startsWith(root + sep) ? root.length : 0;
  return path.includes(`${sep}node_modules${sep}`, start) && !isBundledConfiguration(path);
}

/** The files on the stack that are neither Node's nor tmock's, innermost first. */
export function callers(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites, stackTraceLimit: DEPTH });
  const sites = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return sites
    .map((site) => site.getFileName() ?? '')
    .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name))
    .filter((path) => isAbsolute(path) && !path.startsWith(distDir + sep));
}

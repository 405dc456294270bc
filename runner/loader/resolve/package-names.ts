import { sep } from 'node:path';
import { toPosix } from '../../system/paths.ts';

export const NODE_MODULES = `${sep}node_modules${sep}`;

/** The name of the package that holds a file below a `node_modules` folder. */
export function packageNameOf(path: string): string {
  const start = path.lastIndexOf(NODE_MODULES) + NODE_MODULES.length;
  return /^(?:@[^/]+\/)?[^/]+/.exec(toPosix(path.slice(start)))?.[0] ?? '';
}

/** A pattern is a name, or the start of names and then `*`. */
export function isNamedBy(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => (pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern));
}

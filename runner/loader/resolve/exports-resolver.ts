// A bundle of its own. As the ES module that it is published as, it would start Node's whole loader for those.
import fs from 'node:fs';
import { moduleResolve as resolveStrictly } from 'import-meta-resolve';

/** Node takes a manifest that starts with a byte order mark. The library does not, and reads files by itself. */
export const moduleResolve: typeof resolveStrictly = (...request) => {
  try {
    return resolveStrictly(...request);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_INVALID_PACKAGE_CONFIG') throw error;
  }
  const { readFileSync } = fs;
  Reflect.set(fs, 'readFileSync', (path: string) => readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
  try {
    return resolveStrictly(...request);
  } finally {
    Reflect.set(fs, 'readFileSync', readFileSync);
  }
};

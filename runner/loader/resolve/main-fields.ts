import { dirname, join } from 'node:path';
import { modulePathsOf } from './node-resolution.ts';
import type { Packages } from './packages.ts';

/** The file that the first of `fields` names in the package `name`, unless that has `exports`. */
export function mainByFields(
  name: string,
  importer: string,
  fields: readonly string[],
  packages: Packages,
): string | undefined {
  if (fields.length === 0) return undefined;
  for (const folder of modulePathsOf(dirname(importer))) {
    const manifest = packages.manifestIn(join(folder, name)) as Record<string, unknown> | undefined;
    if (!manifest) continue;
    const entry = fields.map((field) => manifest[field]).find((value) => typeof value === 'string');
    return entry && manifest.exports === undefined ? join(folder, name, entry) : undefined;
  }
  return undefined;
}

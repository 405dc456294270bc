// Reads the declaration files that tsc has written.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import fastGlob from 'fast-glob';

const RELATIVE_IMPORT = /(?:from |import\(?\s*)['"](\.[^'"]*)['"]/g;

const declarationOf = (specifier, importer) => resolve(dirname(importer), specifier).replace(/\.(c?ts)$/, '.d.$1');

/** Removes those that no entry leads to, which is most of them. */
export function pruneDeclarations(folder, entries) {
  const reached = new Set(entries);
  for (const path of reached)
    for (const [, specifier] of readFileSync(path, 'utf8').matchAll(RELATIVE_IMPORT))
      if (existsSync(declarationOf(specifier, path))) reached.add(declarationOf(specifier, path));
  for (const path of fastGlob.sync('**', { cwd: folder, absolute: true }))
    if (!reached.has(resolve(path))) rmSync(path);
}

import { basename, resolve } from 'node:path';
import { isFile, statOf } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import type { Adoption } from '../common/adoption.ts';
import { listOf, type Values } from '../common/values.ts';

const HARMLESS =
  /^(\$schema|colou?rs?|diff|exit|full-?trace|inline-?diffs|jobs|package|parallel|reporter.*|slow|sort|watch.*)$/i;
/** Hooks that only compile, as tmock does. */
const COMPILER = /^(ts-node|tsx|@babel\/register|@swc|esbuild|esm$|source-map-support|tsconfig-paths)/;

export function adoptMocha(values: Values, adoption: Adoption): void {
  const { config, folder } = adoption;
  const { spec, extension, recursive, ignore, exclude, require, file, timeout, retries, bail, ui, ...rest } = values;
  const extensions = listOf(extension ?? ['js', 'cjs', 'mjs', 'ts']).flatMap((names) => names.split(','));
  const isFolder = (path: string): boolean => statOf(resolve(folder, path))?.isDirectory() === true;
  const filesIn = (path: string): string[] =>
    extensions.map((name) => `${path.replace(/\/$/, '')}/${recursive ? '**/' : ''}*.${name.replace(/^\./, '')}`);
  // The files are often named in a script. Then tmock's own patterns are the better guess.
  if (spec) config.include = listOf(spec).flatMap((path) => (isFolder(path) ? filesIn(path) : path));
  else if (isFolder('test')) config.include = [...filesIn('test'), '**/*.{test,spec}.?(c|m)[jt]s?(x)'];
  config.setupFiles = listOf([require, file]).filter((name) => !COMPILER.test(name));
  config.exclude = listOf([ignore, exclude, config.setupFiles]).map((pattern) => adoption.glob(pattern, folder));
  config.include = config.include?.map((pattern) => adoption.glob(pattern, folder));
  Object.assign(config, { globals: true, retries, failFast: bail });
  if (timeout !== undefined)
    config.timeout = Number.parseFloat(String(timeout || 0)) * (/\ds$/.test(String(timeout)) ? 1000 : 1);
  for (const path of config.setupFiles.map((name) => resolve(folder, name)).filter(isFile))
    for (const [name] of readText(path).matchAll(/\bmocha(Hooks|Global\w+)/g))
      adoption.warnings.push(`${name} in ${basename(path)} is not called. Declare hooks there, or use "environments".`);
  adoption.adopted = { allowsEmptyFiles: true };
  if (ui && ui !== 'bdd') adoption.warn(`"ui: ${ui}"`);
  adoption.warnOfRest(rest, HARMLESS);
}

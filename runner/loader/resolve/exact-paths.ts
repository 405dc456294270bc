import { basename, dirname, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { toPosix } from '../../system/paths.ts';
import { isFile, statOf } from '../../system/real-fs.ts';
import { codedError } from '../errors.ts';
import type { Target } from './resolver.ts';

/** Throws as Node would if `target` was found only by adding an extension or an index file to a relative path. */
export function checkExactPath(specifier: string, importer: string, target: Target): void {
  if (!('path' in target) || !/^\.\.?(\/|$)/.test(specifier) || !/\.[cm]?js$/.test(importer)) return;
  if (basename(specifier) === basename(target.path)) return;
  const named = fileURLToPath(new URL(specifier, pathToFileURL(importer)));
  if (isFile(named)) return;
  const whole = toPosix(relative(dirname(importer), target.path)).replace(/^(?!\.\.\/)/, './');
  const advice = `Node wants the whole name of the file: '${whole}'.`;
  throw statOf(named)
    ? codedError('ERR_UNSUPPORTED_DIR_IMPORT', `Cannot import the folder '${specifier}' from ${importer}\n${advice}`)
    : codedError('ERR_MODULE_NOT_FOUND', `Cannot find module '${specifier}' imported from ${importer}\n${advice}`);
}

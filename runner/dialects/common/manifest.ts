import { join } from 'node:path';
import { isFile } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import type { Values } from './values.ts';

/** A `package.json`, which need not exist. */
export function readManifest(path: string): Values {
  return (isFile(path) ? (readJson(path) ?? {}) : {}) as Values;
}

export function scriptsIn(folder: string): Values {
  return (readManifest(join(folder, 'package.json')).scripts || {}) as Values;
}

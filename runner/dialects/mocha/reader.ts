import { basename } from 'node:path';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig, readManifest } from '../common/load-config.ts';
import type { Reader } from '../common/reader.ts';
import type { Values } from '../common/values.ts';
import { adoptMocha } from './config.ts';

async function readValues(adoption: Adoption): Promise<Values> {
  const { path } = adoption;
  if (basename(path) === 'package.json') return { ...(readManifest(path).mocha as Values) };
  if (!/\.(ya?ml|jsonc)$/.test(path)) return loadConfig(path, adoption);
  adoption.warnings.push(`${basename(path)} is not read. Put its settings in a tmock.config.ts.`);
  return {};
}

export const reader: Reader = {
  read: async (adoption) => adoptMocha(await readValues(adoption), adoption),
};

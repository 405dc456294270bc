import { basename } from 'node:path';
import type { Adoption } from '../common/adoption.ts';
import { loadConfig } from '../common/load-config.ts';
import { readManifest } from '../common/manifest.ts';
import type { Reader } from '../common/reader.ts';
import { listOf, type Values } from '../common/values.ts';
import { adoptMocha } from './config.ts';
import { table } from './table.ts';

async function readValues(adoption: Adoption): Promise<Values> {
  const { path } = adoption;
  if (basename(path) === 'package.json') return { ...(readManifest(path).mocha as Values) };
  if (!/\.(ya?ml|jsonc)$/.test(path)) return loadConfig(path, adoption);
  adoption.warnings.push(`${basename(path)} is not read. Put its settings in a tmock.config.ts.`);
  return {};
}

export const reader: Reader = {
  table,
  async read(adoption) {
    const { flags, positionals } = adoption.context.args;
    const { config: _named, ...given } = flags;
    const values = await readValues(adoption);
    const joined = (key: string): string[] => listOf([values[key], given[key]]);
    const spec = listOf([values.spec, positionals]);
    const lists = { require: joined('require'), file: joined('file'), spec: spec.length > 0 ? spec : undefined };
    adoptMocha({ ...values, ...given, ...lists, retries: Number(given.retries ?? values.retries ?? 0) }, adoption);
  },
  comparison: async () => (await import('./comparison.ts')).comparison,
};

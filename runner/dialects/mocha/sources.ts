// Mocha's options come from five places. Of two that set an option the earlier wins, and lists are joined.
import { basename, dirname, extname, join, resolve } from 'node:path';
import type * as Yaml from 'js-yaml';
import stripJsonComments from 'strip-json-comments';
import { loadBuiltLibrary } from '../../system/install.ts';
import { displayPath, foldersUpFrom } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { messageOf, readText } from '../../system/text.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Adoption } from '../common/adoption.ts';
import { type ParsedArgs, parseArgs } from '../common/flags.ts';
import { loadConfig } from '../common/load-config.ts';
import { readManifest } from '../common/manifest.ts';
import { listOf, type Values } from '../common/values.ts';
import { versionOf } from '../common/version.ts';
import { table } from './table.ts';

const CONFIG_FILES = ['cjs', 'js', 'mjs', 'yaml', 'yml', 'jsonc', 'json'].map((extension) => `.mocharc.${extension}`);
const PATTERN_LISTS = ['spec', 'ignore'];
/** In these, a comma separates items too. */
const COMMA_LISTS = ['extension', 'file', 'global', 'node-option', 'require'];
const LAST_MAJOR_WITH_OPTS = 7;

/** The name that the table has for a key, which may be an alias or in camel case. */
function nameOf(key: string): string {
  const dashed = key.length > 1 ? key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`) : key;
  const found = Object.entries(table.flags).find(([, { aliases }]) => aliases?.includes(dashed));
  return key === '_' ? 'spec' : (found?.[0] ?? dashed);
}

/** Joins the sources, given in the order of their rank. */
export function merge(sources: readonly Values[]): Values {
  const merged: Values = {};
  for (const [key, value] of sources.flatMap((source) => Object.entries(source))) {
    const name = nameOf(key);
    if (value === undefined || value === null) continue;
    if (![...PATTERN_LISTS, ...COMMA_LISTS].includes(name)) {
      merged[name] ??= name in table.keys ? [value].flat().at(-1) : value;
      continue;
    }
    const items = listOf(value).flatMap((item) =>
      COMMA_LISTS.includes(name) ? String(item).split(/ *, */) : String(item),
    );
    merged[name] = [...new Set([...listOf(merged[name]), ...items])];
  }
  return merged;
}

function valuesOf({ flags, positionals }: ParsedArgs): Values {
  return { _: positionals.length > 0 ? positionals : undefined, ...flags };
}

async function readConfigFile(path: string, adoption: Adoption): Promise<Values> {
  if (/^\.[cm]?js$/.test(extname(path))) return loadConfig(path, adoption);
  try {
    const text = readText(path);
    const values = /\.ya?ml$/.test(path)
      ? loadBuiltLibrary<typeof Yaml>('js-yaml').load(text)
      : JSON.parse(stripJsonComments(text));
    return { ...values };
  } catch (error) {
    throw new UsageError(`${displayPath(adoption.context.cwd, path)} could not be read: ${messageOf(error)}`);
  }
}

function configFileOf({ path, context: { cwd, args } }: Adoption): string | undefined {
  const { config } = merge([args.flags]);
  if (config !== undefined) return config === false ? undefined : resolve(cwd, String(config));
  const isFound = basename(path) === 'package.json' || (dirname(path) === cwd && CONFIG_FILES.includes(basename(path)));
  if (!isFound) return path;
  return [...foldersUpFrom(cwd)].flatMap((folder) => CONFIG_FILES.map((name) => join(folder, name))).find(isFile);
}

function readOptsFile({ runner, context: { cwd, args } }: Adoption): Values {
  const path = resolve(cwd, String(args.flags.opts ?? 'test/mocha.opts'));
  if (!isFile(path) || (versionOf(runner, cwd, undefined).major ?? Infinity) > LAST_MAJOR_WITH_OPTS) return {};
  const words = readText(path).replace(/^#.*$/gm, '').split(/\s+/).filter(Boolean);
  return valuesOf(parseArgs(words, table));
}

/** Mocha's options by the names of the table. It sets `adoption.path` to the configuration that Mocha would read. */
export async function readOptions(adoption: Adoption): Promise<Values> {
  const { cwd, args } = adoption.context;
  const configFile = configFileOf(adoption);
  const manifest =
    args.flags.package === false ? undefined : resolve(cwd, String(args.flags.package ?? 'package.json'));
  adoption.path = configFile ?? manifest ?? adoption.path;
  const configured = [
    valuesOf(parseArgs(process.env.MOCHA_OPTIONS?.split(' ').filter(Boolean) ?? [], table)),
    configFile ? await readConfigFile(configFile, adoption) : {},
    manifest && isFile(manifest) ? { ...(readManifest(manifest).mocha as Values) } : {},
    readOptsFile(adoption),
  ];
  // What the script says has been checked as flags.
  const overruled = Object.fromEntries(Object.keys(args.flags).map((name) => [name, undefined]));
  adoption.checkKeys({ ...merge(configured), ...overruled });
  return merge([valuesOf(args), ...configured]);
}

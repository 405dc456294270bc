// The helpers that configurations import from Vite and Vitest, which need not be installed.
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { toPosix } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import { placeholderModule } from '../common/load-config.ts';
import { mergeValues, type Values } from '../common/values.ts';

const VITEST_INCLUDE: readonly string[] = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
/** tmock runs no plugin, so loading one would only cost time. */
const VITE_PLUGIN = /^@vitejs\/|^vite-(plugin|tsconfig)|^@vitest\/|\/vite(-plugin.*)?$|^(@rollup\/|rollup-|un)plugin/;

/** Vite's aliases are an object or a list. */
export function aliasList(alias: unknown): Values[] {
  if (Array.isArray(alias)) return alias;
  return Object.entries(alias ?? {}).map(([find, replacement]) => ({ find, replacement }));
}

export function mergeConfig(base: Values, overrides: Values): Values {
  return mergeValues(base, overrides, (key, old, value) =>
    key === 'alias' ? [...aliasList(value), ...aliasList(old)] : undefined,
  );
}

/** The variables of Vite's `.env` files that start with one of the prefixes. */
export function loadEnv(mode: string, folder: string, prefixes: unknown = 'VITE_'): Record<string, string> {
  const files = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`].map((name) => join(folder, name));
  const all = Object.assign({}, ...files.filter(isFile).map((path) => parseEnv(readText(path))), process.env);
  const isWanted = (name: string): boolean => [prefixes].flat().some((prefix) => name.startsWith(String(prefix)));
  return Object.fromEntries(Object.entries<string>(all).filter(([name]) => isWanted(name)));
}

const same = (config: unknown): unknown => config;
const exclude = ['**/node_modules/**', '**/.git/**'];
const vite = {
  defineConfig: same,
  defineProject: same,
  defineWorkspace: same,
  mergeConfig,
  loadEnv,
  normalizePath: toPosix,
  defaultInclude: VITEST_INCLUDE,
  defaultExclude: exclude,
  configDefaults: { include: VITEST_INCLUDE, exclude, coverage: { exclude: [] } },
  coverageConfigDefaults: { exclude: [], reporter: [] },
  defaultClientConditions: ['module', 'browser'],
  defaultServerConditions: ['module', 'node'],
};

/** What a configuration gets in place of this package, if anything. */
export function stubOf(specifier: string): Values | undefined {
  if (['vite', 'vitest', 'vitest/config'].includes(specifier)) return vite;
  return VITE_PLUGIN.test(specifier) ? placeholderModule(specifier) : undefined;
}

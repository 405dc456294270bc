// The helpers that configurations import from Vite and Vitest, which need not be installed.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseEnv } from 'node:util';
import { toPosix } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import { placeholderModule } from '../common/load-config.ts';
import { mergeValues, type Values } from '../common/values.ts';
import { installedManifest } from '../common/version.ts';
import { coverageDefaults } from './coverage.ts';
import { defaultExclude, defaultFakeTimers, INCLUDE, TYPE_TESTS } from './defaults.ts';

/** Plug-ins run in the transform service, so loading one here would only cost time. */
const VITE_PLUGIN = /^@vitejs\/|^vite-(plugin|tsconfig)|^@vitest\/|\/vite(-plugin.*)?$|^(@rollup\/|rollup-|un)plugin/;

/** Another variable inside the value of one, or a dollar sign that is escaped. */
const REFERENCE = /\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$([A-Za-z_]\w*)/g;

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
  const written = Object.assign({}, ...files.filter(isFile).map((path) => parseEnv(readText(path))));
  const all: Record<string, string> = {};
  const expand = (found: string, braced?: string, fallback = '', bare = braced): string =>
    bare === undefined ? found.slice(1) : process.env[bare] || (all[bare] ?? written[bare]) || fallback;
  for (const [name, text] of Object.entries<string>(written)) all[name] = text.replace(REFERENCE, expand);
  Object.assign(all, process.env);
  const isWanted = (name: string): boolean => [prefixes].flat().some((prefix) => name.startsWith(String(prefix)));
  return Object.fromEntries(Object.entries<string>(all).filter(([name]) => isWanted(name)));
}

const same = (config: unknown): unknown => config;

function helpersOf(major: number): Values {
  const [include, exclude] = [[...INCLUDE], defaultExclude(major)];
  const coverage = coverageDefaults(major);
  const typecheck = { checker: 'tsc', include: [...TYPE_TESTS], exclude };
  const fakeTimers = defaultFakeTimers(major);
  return {
    ...{ defineConfig: same, defineProject: same, defineWorkspace: same, mergeConfig, loadEnv, normalizePath: toPosix },
    defaultInclude: include,
    defaultExclude: exclude,
    configDefaults: { include, exclude, coverage, typecheck, fakeTimers, forceRerunTriggers: [] },
    coverageConfigDefaults: coverage,
    defaultClientConditions: ['module', 'browser', 'development|production'],
    defaultServerConditions: ['module', 'node', 'development|production'],
  };
}

/** What the configuration at `path` gets in place of a package, if anything. */
export function stubOf(specifier: string, major: number, path: string): Values | undefined {
  if (!['vite', 'vitest', 'vitest/config'].includes(specifier))
    return VITE_PLUGIN.test(specifier) ? placeholderModule(specifier) : undefined;
  // The package is slow to load, so it is only asked for what is not here.
  const real = (name: string): unknown =>
    installedManifest(specifier.replace('/config', ''), dirname(path)) && createRequire(path)(specifier)[name];
  return new Proxy(helpersOf(major), {
    get: (own, name) =>
      typeof name === 'symbol' || /^(then|__esModule)$/.test(name) ? undefined : (own[name] ?? real(name)),
  });
}

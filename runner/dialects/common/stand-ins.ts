// The helpers that configurations import from Vite, Vitest, Jest and ts-jest.
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { toPosix } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';
import { escapeRegExp, listOf, type Values } from './adoption.ts';

const VITEST_INCLUDE: readonly string[] = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
export const JEST_MATCH: readonly string[] = [
  '**/__tests__/**/*.?([mc])[jt]s?(x)',
  '**/?(*.)+(spec|test).?([mc])[jt]s?(x)',
];

function isPlainObject(value: unknown): value is Values {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Vite's aliases are an object or a list. */
export function aliasList(alias: unknown): Values[] {
  if (Array.isArray(alias)) return alias;
  return Object.entries(alias ?? {}).map(([find, replacement]) => ({ find, replacement }));
}

export function mergeConfig(base: Values, overrides: Values): Values {
  const merged = { ...base };
  for (const [key, value] of Object.entries(overrides)) {
    const old = merged[key];
    if (value === undefined || value === null) continue;
    if (old === undefined || old === null) merged[key] = value;
    else if (key === 'alias') merged[key] = [...aliasList(value), ...aliasList(old)];
    else if (Array.isArray(old) || Array.isArray(value)) merged[key] = [old, value].flat();
    else merged[key] = isPlainObject(old) && isPlainObject(value) ? mergeConfig(old, value) : value;
  }
  return merged;
}

/** The variables of Vite's `.env` files that start with one of the prefixes. */
export function loadEnv(mode: string, folder: string, prefixes: unknown = 'VITE_'): Record<string, string> {
  const files = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`].map((name) => join(folder, name));
  const all = Object.assign({}, ...files.filter(isFile).map((path) => parseEnv(readText(path))), process.env);
  const isWanted = (name: string): boolean => [prefixes].flat().some((prefix) => name.startsWith(String(prefix)));
  return Object.fromEntries(Object.entries<string>(all).filter(([name]) => isWanted(name)));
}

function pathsToModuleNameMapper(paths: Record<string, string[]>, { prefix = '' } = {}): Values {
  const start = prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/`;
  return Object.fromEntries(
    Object.entries(paths).map(([name, targets]) => [
      `^${name.split('*').map(escapeRegExp).join('(.*)')}$`,
      listOf(targets).map((target) => start + target.replace('*', () => '$1')),
    ]),
  );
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
const jest = {
  defineConfig: same,
  mergeConfig,
  defaults: {
    moduleFileExtensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'mts', 'cts', 'tsx', 'json', 'node'],
    moduleDirectories: ['node_modules'],
    testMatch: JEST_MATCH,
    testPathIgnorePatterns: ['/node_modules/'],
    coveragePathIgnorePatterns: ['/node_modules/'],
    transformIgnorePatterns: ['/node_modules/'],
  },
};
/** Its presets only say how to compile. */
const tsJest = new Proxy<Values>(
  { pathsToModuleNameMapper },
  { get: (known, name) => known[name as string] ?? (/^create/.test(String(name)) ? () => ({ transform: {} }) : {}) },
);

export const STAND_INS: Readonly<Record<string, Values>> = {
  vite,
  vitest: vite,
  'vitest/config': vite,
  jest,
  'jest-config': jest,
  'ts-jest': tsJest,
  'ts-jest/utils': tsJest,
  'ts-jest/presets': tsJest,
};

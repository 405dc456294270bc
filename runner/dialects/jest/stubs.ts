// The helpers that configurations import from Jest and ts-jest, which need not be installed.
import { escapeRegExp, listOf, mergeValues, type Values } from '../common/values.ts';

export const JEST_MATCH: readonly string[] = [
  '**/__tests__/**/*.?([mc])[jt]s?(x)',
  '**/?(*.)+(spec|test).?([mc])[jt]s?(x)',
];

function pathsToModuleNameMapper(paths: Record<string, string[]>, { prefix = '' } = {}): Values {
  const start = prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/`;
  return Object.fromEntries(
    Object.entries(paths).map(([name, targets]) => [
      `^${name.split('*').map(escapeRegExp).join('(.*)')}$`,
      listOf(targets).map((target) => start + target.replace('*', () => '$1')),
    ]),
  );
}

const jest = {
  defineConfig: (config: unknown): unknown => config,
  mergeConfig: (base: Values, overrides: Values): Values => mergeValues(base, overrides),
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

const STUBS = new Map<string, Values>([
  ['jest', jest],
  ['jest-config', jest],
  ['ts-jest', tsJest],
  ['ts-jest/utils', tsJest],
  ['ts-jest/presets', tsJest],
]);

/** What a configuration gets in place of this package, if anything. */
export function stubOf(specifier: string): Values | undefined {
  return STUBS.get(specifier);
}

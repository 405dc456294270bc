// The helpers that configurations import from Jest and ts-jest, which need not be installed.
import { escapeRegExp, listOf, mergeValues, type Values } from '../common/values.ts';
import { defaultsOf } from './defaults.ts';
import { tsJestPreset } from './ts-jest-presets.ts';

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
};
const presetNamed = (name: string): unknown =>
  name.startsWith('create') ? (options?: Values) => tsJestPreset(name, options) : tsJestPreset(name);
const tsJest = new Proxy<Values>(
  { pathsToModuleNameMapper },
  { get: (known, name) => known[name as string] ?? presetNamed(String(name)) },
);

const STUBS = new Map<string, Values>([
  ['jest', jest],
  ['jest-config', jest],
  ['ts-jest', tsJest],
  ['ts-jest/utils', tsJest],
  ['ts-jest/presets', tsJest],
]);

/** What a configuration gets in place of this package, if anything. */
export function stubOf(specifier: string, major: number | undefined): Values | undefined {
  const stub = STUBS.get(specifier);
  return stub === jest ? { ...jest, defaults: defaultsOf(major) } : stub;
}

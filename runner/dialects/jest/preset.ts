import type { Adoption } from '../common/adoption.ts';
import { listOf, mergeValues, type Values } from '../common/values.ts';
import type { RootDir } from './root-dir.ts';
import { loadJestConfig } from './sources.ts';
import { tsJestPreset } from './ts-jest-presets.ts';

/** These only say how to compile, and need not be installed. */
const OF_TS_JEST = /^ts-jest(\/|$)/;

/** The configuration laid over its preset. */
export async function withPreset({ preset, ...own }: Values, root: RootDir, adoption: Adoption): Promise<Values> {
  if (!preset) return own;
  const name = String(preset);
  if (OF_TS_JEST.test(name)) return { ...layOver(tsJestPreset(name), own), preset };
  const path = root.find(`${name}/jest-preset`) ?? root.find(name);
  if (path === undefined) {
    adoption.refuse('preset', `${name} was not found from ${root.path}, so what it sets up would be missing`);
    return own;
  }
  return layOver(await loadJestConfig(path, adoption), own);
}

function layOver(base: Values, own: Values): Values {
  const joined = (key: string): unknown[] => [...listOf(base[key]), ...listOf(own[key])];
  // The project's own entries come first, and win.
  const merged = (key: string): Values => ({
    ...(own[key] as Values),
    ...(base[key] as Values),
    ...(own[key] as Values),
  });
  return {
    ...base,
    ...own,
    ...Object.fromEntries(
      ['setupFiles', 'setupFilesAfterEnv', 'modulePathIgnorePatterns'].map((key) => [key, joined(key)]),
    ),
    ...Object.fromEntries(
      ['moduleNameMapper', 'transform'].filter((key) => own[key] ?? base[key]).map((key) => [key, merged(key)]),
    ),
    globals: mergeValues((base.globals ?? {}) as Values, (own.globals ?? {}) as Values),
  };
}

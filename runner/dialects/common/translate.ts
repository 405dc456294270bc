import { basename, join, resolve } from 'node:path';
import { isFile, statOf } from '../../system/real-fs.ts';
import { readJson } from '../../system/text.ts';
import type { Adoption, Values } from './adoption.ts';
import type { ForeignConfig } from './detect.ts';

const VITE_CONTEXT = { mode: 'test', command: 'serve', isSsrBuild: false, isPreview: false };

export async function load(path: string, adoption: Adoption): Promise<Values> {
  return (await import('./load.ts')).loadForeign(
    path,
    adoption,
    adoption.runner === 'vitest' ? VITE_CONTEXT : undefined,
  );
}

/** What `react-scripts test` would have passed to Jest. */
function reactScriptsDefaults(folder: string): Values {
  const setup = ['js', 'jsx', 'ts', 'tsx'].map((extension) => join(folder, 'src', `setupTests.${extension}`));
  return {
    roots: ['<rootDir>/src'],
    testEnvironment: 'jsdom',
    resetMocks: true,
    setupFilesAfterEnv: setup.filter(isFile),
  };
}

/** What the adoption's file says, in its runner's terms. */
export async function readValues(adoption: Adoption): Promise<Values> {
  const { runner, path, folder } = adoption;
  if (basename(path) === 'package.json') {
    const manifest = (isFile(path) ? readJson(path) : {}) as Values;
    const given = manifest[runner];
    const values = typeof given === 'string' ? await load(resolve(folder, given), adoption) : (given as Values);
    const isReactScripts =
      runner === 'jest' && String((manifest.scripts as Values)?.test).includes('react-scripts test');
    return { ...(isReactScripts && reactScriptsDefaults(folder)), ...values };
  }
  if (/\.(ya?ml|jsonc)$/.test(path)) {
    adoption.warnings.push(`${basename(path)} is not read. Put its settings in a tmock.config.ts.`);
    return {};
  }
  // Configurations look at these to see that they are read for tests.
  if (runner !== 'mocha') process.env.NODE_ENV ??= 'test';
  if (runner === 'vitest') process.env.VITEST ??= 'true';
  return load(path, adoption);
}

/** Whether a `jest` key that says only how to compile is the one sign of Jest. */
export function isGuess({ runner, path, isInUse }: ForeignConfig, values: Values): boolean {
  if (runner !== 'jest' || isInUse || basename(path) !== 'package.json') return false;
  return Object.keys(values).join() === 'transform' && !statOf(join(path, '..', '__mocks__'));
}

/** Fills the adoption from `values`. */
export async function translate(values: Values, adoption: Adoption, isGuessed = false): Promise<void> {
  if (adoption.runner === 'vitest') return (await import('../vitest/config.ts')).adoptVitest(values, adoption);
  if (adoption.runner === 'mocha') return (await import('../mocha/config.ts')).adoptMocha(values, adoption);
  return (await import('../jest/config.ts')).adoptJest(values, adoption, isGuessed, (path) => load(path, adoption));
}

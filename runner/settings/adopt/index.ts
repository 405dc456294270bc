import { basename, dirname, join, resolve } from 'node:path';
import { type Adopted, NEEDS_PROCESS } from '../../system/adopted.ts';
import { isFile, statOf } from '../../system/real-fs.ts';
import { messageOf, readJson, readText } from '../../system/text.ts';
import { OPTIONS, type OptionKey } from '../options.ts';
import type { OptionValues } from '../settings.ts';
import { Adoption, type Values } from './adoption.ts';
import type { ForeignConfig } from './detect.ts';

const VITE_CONTEXT = { mode: 'test', command: 'serve', isSsrBuild: false, isPreview: false };

export interface AdoptedSettings {
  readonly path: string;
  readonly layer: Partial<OptionValues>;
  readonly adopted: Adopted;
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

async function translate(
  { runner, path, isInUse }: ForeignConfig,
  adoption: Adoption,
  cacheDir: string | undefined,
): Promise<void> {
  const load = async (file: string): Promise<Values> =>
    (await import('./load.ts')).loadForeign(file, adoption, cacheDir, runner === 'vitest' ? VITE_CONTEXT : undefined);
  const manifest = basename(path) === 'package.json' ? (readJson(path) as Values) : undefined;
  const isReadable = !/\.(ya?ml|jsonc)$/.test(path);
  if (!isReadable) adoption.warnings.push(`${basename(path)} is not read. Put its settings in a tmock.config.ts.`);
  // Configurations look at these to see that they are read for tests.
  if (!manifest && runner !== 'mocha') process.env.NODE_ENV ??= 'test';
  if (!manifest && runner === 'vitest') process.env.VITEST ??= 'true';

  const given = manifest ? manifest[runner] : isReadable ? await load(path) : undefined;
  const values = typeof given === 'string' ? await load(resolve(adoption.folder, given)) : ((given ?? {}) as Values);
  if (runner === 'vitest') return (await import('./vitest.ts')).adoptVitest(values, adoption);
  if (runner === 'mocha') return (await import('./mocha.ts')).adoptMocha(values, adoption);
  const isGuess =
    manifest !== undefined &&
    !isInUse &&
    Object.keys(values).join() === 'transform' &&
    !statOf(join(adoption.folder, '__mocks__'));
  const isReactScripts = String((manifest?.scripts as Values)?.test).includes('react-scripts test');
  const all = isReactScripts ? { ...reactScriptsDefaults(adoption.folder), ...values } : values;
  return (await import('./jest.ts')).adoptJest(all, adoption, isGuess, load);
}

/** A value that tmock cannot take is no reason to refuse the run: the file was not written for tmock. */
function checked({ config, folder, path, warnings }: Adoption): Partial<OptionValues> {
  const layer: Values = {};
  for (const [key, value] of Object.entries(config))
    try {
      const origin = { name: `"${key}" from ${basename(path)}`, folder, isText: false };
      if (value !== undefined && value !== null) layer[key] = OPTIONS[key as OptionKey].type(value, origin);
    } catch (error) {
      warnings.push(`${messageOf(error)} "${key}" is ignored.`);
    }
  return layer;
}

/** Turns another runner's configuration into tmock's, and warns of what is lost. `extendedBy` is tmock's own. */
export async function adopt(
  foreign: ForeignConfig,
  cacheDir: string | undefined,
  extendedBy?: string,
): Promise<AdoptedSettings> {
  const adoption = new Adoption(foreign.path, dirname(extendedBy ?? foreign.path));
  const variables = { ...process.env };
  await translate(foreign, adoption, cacheDir);
  const layer = checked(adoption);
  // A worker may have started before the configuration set its variables.
  const changed = Object.entries(process.env).filter(([name, value]) => value !== variables[name]);
  const env = { ...(Object.fromEntries(changed) as Record<string, string>), ...adoption.adopted?.env };
  const needsProcess = (path: string): boolean => isFile(path) && NEEDS_PROCESS.test(readText(path));
  if ('TZ' in env || layer.setupFiles?.some(needsProcess)) layer.isolate = 'process';
  for (const warning of new Set(adoption.warnings)) process.stderr.write(`tmock: warning: ${warning}\n`);
  return { path: foreign.path, layer, adopted: { ...adoption.adopted, env } };
}

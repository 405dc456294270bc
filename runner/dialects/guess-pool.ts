import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readBytes } from '../system/real-fs.ts';
import type { Profile } from './common/profile.ts';
import { PROFILES, profileNamed } from './profiles.ts';

function readText(path: string): string {
  return readBytes(path).toString();
}

/** A configuration is only glanced at: evaluating it takes as long as the start that is to be saved. */
function poolOfProject(folder: string): string | undefined {
  try {
    const { tmock, scripts, dependencies, devDependencies } = JSON.parse(readText(join(folder, 'package.json')));
    const configFile = readdirSync(folder).find((name) => name.startsWith('tmock.config.'));
    if (configFile || tmock) {
      const text = configFile ? readText(join(folder, configFile)) : JSON.stringify(tmock);
      const given = (key: string): string | undefined => new RegExp(`\\b${key}\\W+([a-z-]+)`).exec(text)?.[1];
      return given('pool') ?? profileNamed(given('dialect'))?.pool;
    }
    if (/\s--test\b/.test(scripts?.test)) return profileNamed('node-test')?.pool;
    return PROFILES.find(({ name }) => devDependencies?.[name] ?? dependencies?.[name])?.pool;
  } catch {
    return undefined;
  }
}

/** The kind of worker to start before the settings are known. A wrong guess costs one start, and changes no verdict. */
export function guessPool(args: readonly string[], env: NodeJS.ProcessEnv, folder: string): Profile['pool'] {
  const words = args.flatMap((word) => word.split('='));
  const given = (name: string): string | undefined =>
    words.includes(`--${name}`) ? words[words.lastIndexOf(`--${name}`) + 1] : env[`TMOCK_${name.toUpperCase()}`];
  if (given('isolate') === 'process' || words.includes('--inspect-brk')) return 'processes';
  return (given('pool') || poolOfProject(folder)) === 'processes' ? 'processes' : 'threads';
}

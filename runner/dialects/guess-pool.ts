import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readBytes } from '../system/real-fs.ts';
import type { Profile } from './common/profile.ts';
import { PROFILES } from './profiles.ts';

function poolOfProject(folder: string): Profile['pool'] | undefined {
  try {
    const { tmock, dependencies, devDependencies } = JSON.parse(readBytes(join(folder, 'package.json')).toString());
    const profile = PROFILES.find(({ name }) => devDependencies?.[name] ?? dependencies?.[name]);
    if (tmock || !profile) return tmock?.pool;
    return readdirSync(folder).some((name) => name.startsWith('tmock.config.')) ? undefined : profile.pool;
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

// The main thread's half of each dialect is found by its profile's name, so that the worker's bundle holds none of it.
// The build bundles every file that one of these templates can name.
import type { Runner } from './common/detection.ts';
import type { Reader } from './common/reader.ts';
import { PROFILES } from './profiles.ts';

/** Every runner, in the order of the list of profiles. */
export function loadRunners(): Promise<Runner[]> {
  return Promise.all(
    PROFILES.map(async (profile) => ({ ...profile, ...(await import(`./${profile.name}/detection.ts`)).detection })),
  );
}

/** What reads the set-up of the runner with this name. */
export async function loadReader(name: string): Promise<Reader> {
  return (await import(`./${name}/reader.ts`)).reader;
}

import type { Adopter } from '../settings/adopter.ts';
import { packageFolder } from '../settings/config-file.ts';
import { findRunnerConfig, runnerConfigAt, runnerOf } from './common/detect.ts';
import { loadReader, loadRunners } from './folders.ts';
import { PROFILES } from './profiles.ts';

/** Finds the set-up of any runner that has a dialect, and reads it. */
export const adopter: Adopter = {
  dialectNames: PROFILES.map(({ name }) => name),

  isRunnerConfig: async (path) => runnerOf(path, await loadRunners()) !== undefined,

  async adopt(request) {
    const { root, configured } = request;
    if (configured && !configured.extends) return undefined;
    const runners = await loadRunners();
    const found = configured?.extends
      ? runnerConfigAt(configured.extends, runners)
      : findRunnerConfig(root, packageFolder(root), runners);
    return found && (await import('./common/adopt.ts')).adopt(found, await loadReader(found.runner.name), request);
  },
};

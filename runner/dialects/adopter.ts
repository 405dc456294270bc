import type { Adopter } from '../settings/adopter.ts';
import { runnerOf } from './common/detect.ts';
import { findSetUp } from './common/set-up.ts';
import { fanOutWarning } from './common/workspaces.ts';
import { loadReader, loadRunners } from './folders.ts';
import { PROFILES } from './profiles.ts';

/** Finds the set-up of any runner that has a dialect, and reads it. */
export const adopter: Adopter = {
  dialectNames: PROFILES.map(({ name }) => name),

  isRunnerConfig: async (path) => runnerOf(path, await loadRunners()) !== undefined,

  async adopt(request) {
    const { configured, recordedMajor } = request;
    // A configuration of tmock's own takes the other's place, unless it refers to it.
    const { extends: base, testScript, allowUnsupported } = configured ?? {};
    if (configured && !(base ?? testScript ?? allowUnsupported ?? recordedMajor)) return undefined;
    const setUp = await findSetUp(request, await loadRunners());
    const warning = setUp || configured || request.paths.length > 0 ? undefined : fanOutWarning(request.root);
    if (warning) process.stderr.write(`tmock: warning: ${warning}\n`);
    return setUp && (await import('./common/adopt.ts')).adopt(setUp, await loadReader(setUp.runner.name), request);
  },
};

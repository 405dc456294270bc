import type { Adopter } from '../settings/adopter.ts';
import { runnerOf } from './common/detect.ts';
import { fanOutWarning } from './common/fan-out.ts';
import { findSigns, standsAlone } from './common/set-up.ts';
import { loadReader, loadRunners } from './folders.ts';
import { PROFILES } from './profiles.ts';

/** Finds the set-up of any runner that has a dialect, and reads it. */
export const adopter: Adopter = {
  dialectNames: PROFILES.map(({ name }) => name),

  isRunnerConfig: async (path) => runnerOf(path, await loadRunners()) !== undefined,

  async adopt(request) {
    if (standsAlone(request)) return undefined;
    const runners = await loadRunners();
    const { setUp, script } = await findSigns(request, runners);
    if (script?.packages.length) {
      const { adoptMonorepo } = await import('./common/monorepo/adopt.ts');
      const adopted = await adoptMonorepo(script, setUp, request, { runners, loadReader });
      if (adopted) return adopted;
    }
    const isPlain = setUp || request.configured || request.paths.length > 0;
    const warning = isPlain ? undefined : fanOutWarning(request.root, script?.problem);
    if (warning) process.stderr.write(`tmock: warning: ${warning}\n`);
    return setUp && (await import('./common/adopt.ts')).adopt(setUp, await loadReader(setUp.runner.name), request);
  },
};

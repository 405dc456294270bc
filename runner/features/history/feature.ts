import type { Feature } from '../../run/context.ts';
import { History } from './history.ts';
import { longestFirst } from './longest-first.ts';
import { recordRun } from './record-run.ts';

/** Records every run, for `--failed` and for starting the long files first. */
export const feature: Feature = {
  async select(plan, paths) {
    const { failed, shard } = plan.context.settings;
    return failed ? (await import('./failed.ts')).selectFailed(plan, paths.length === 0 && !shard) : plan;
  },
  order({ files, context: { settings } }) {
    // With one worker or a seed, the order of files is part of what a command reproduces.
    if (settings.workers === 1 || settings.shuffle || files.length <= settings.workers) return files;
    const history = new History(settings);
    return longestFirst(files, (file) => history.get(file)?.duration);
  },
  startRun: ({ files, context }) => ({ afterRun: (results) => recordRun(files, results, context.settings) }),
};

import { fileKey } from '../../../src/events.ts';
import { discoverFiles } from '../../plan/discover.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { RunPlan } from '../../run/context.ts';
import { selectionFlags } from '../../run/run-start.ts';
import { History } from './history.ts';

const CURE = 'If that is expected, pass --pass-with-no-tests.';

function failedPartOf(planned: PlannedFile, history: History): PlannedFile[] {
  const { broken, failed = [] } = history.get(planned) ?? {};
  if (broken) return [planned];
  const only = failed.map((id) => fileKey(planned) + id).filter((id) => planned.only?.includes(id) ?? true);
  return only.length > 0 ? [{ ...planned, only }] : [];
}

/** Narrows a plan to what has a failure on record. `widen` also takes in files that only ever run by name. */
export function selectFailed(plan: RunPlan, widen: boolean): RunPlan {
  const { settings } = plan.context;
  const history = new History(settings);
  const recorded = history.failedPaths();
  const found = new Set(plan.files.map(({ path }) => path));
  const unfound =
    widen && recorded.length > 0 ? discoverFiles(recorded, settings).filter(({ path }) => !found.has(path)) : [];
  const files = [...plan.files, ...unfound].flatMap((planned) => failedPartOf(planned, history));

  const whyEmpty = async (): Promise<string | undefined> => {
    if (recorded.length === 0) return `--failed selects nothing: no failure is on record.\n${CURE}`;
    // The failures may all be in other shards.
    if (plan.shard) return selectionFlags(settings).length > 0 ? plan.whyEmpty() : undefined;
    return `--failed selects nothing: the tests that failed are gone, or outside the paths and filters.\n${CURE}`;
  };
  return { ...plan, files, whyEmpty };
}

import type { Feature, RunPlan } from '../../run/context.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { statOf } from '../../system/real-fs.ts';
import { changesInGit } from './git-changes.ts';
import { type Reach, reachOf } from './reach.ts';

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

function changesOf({ changed, related = [], root, output }: Settings): string[] {
  const found = changed ? changesInGit(root, changed === true ? undefined : changed) : [];
  return [...new Set([...found, ...related])].filter((path) => !output.some((report) => report.path === path));
}

function describe({ files, whyAll, doubts }: Reach, total: number, changes: number): string[] {
  if (whyAll) return [`All ${count(total, 'test file')} run, and none is left out: ${whyAll}.`];
  const changed = count(changes, 'changed file');
  if (files.length === 0)
    return [
      `Nothing to run: ${changes > 0 ? `no test file can be reached by ${changed}` : 'no file has changed'}. Left out: ${total}.`,
    ];
  return [
    `${changed} can reach ${files.length} of ${count(total, 'test file')}. Left out: ${total - files.length}.`,
    ...(doubts.length > 0 ? [`In doubt, and so run: ${doubts.length}. For one, ${doubts[0]}.`] : []),
  ];
}

/** Narrows a plan to the files that the changes can reach, and says how many that leaves out. */
export function selectChanged(plan: RunPlan): RunPlan {
  const { context, files: all } = plan;
  const { settings, sharedFiles = [] } = context;
  const changes = changesOf(settings);
  // A project in which no test is found is at fault, whatever has changed.
  if (all.length === 0) return plan;
  let reach = reachOf(all, changes, settings);
  const shared = new Set(sharedFiles.map(({ path }) => path));
  if (reach.files.length < all.length && reach.files.some(({ path }) => shared.has(path)))
    reach = { files: all, whyAll: 'they share one runtime, and a change reaches one of them', doubts: [] };

  const gone = (settings.related ?? []).filter((path) => !statOf(path));
  const notes = [
    ...gone.map((path) => `${displayPath(settings.root, path)} does not exist, so it counts as deleted.`),
    ...describe(reach, all.length, changes.length),
  ];
  if (reach.files.length === all.length) return { ...plan, notes };
  // A part of the suite may well be empty, and is not held to the thresholds.
  const coverage = { ...settings.coverage, all: false, thresholds: undefined };
  const partial = { ...context, settings: { ...settings, passWithNoTests: true, coverage } };
  return { ...plan, notes, context: partial, files: reach.files, whyEmpty: async () => undefined };
}

/** `--changed` and `--related` */
export const feature: Feature = { select: selectChanged };

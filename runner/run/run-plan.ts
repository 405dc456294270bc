import type { ShardInfo } from '../../src/events.ts';
import { discoverFiles } from '../plan/discover.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { CommandContext } from './context.ts';
import { nothingSelected } from './run-start.ts';

/** What a command is to run. */
export interface RunPlan {
  readonly context: CommandContext;
  readonly files: readonly PlannedFile[];
  readonly shard?: ShardInfo;
  /** Asked if the files turn out to hold no selected test. Undefined if that is no fault, as in an empty shard. */
  whyEmpty(): Promise<string | undefined>;
}

export function planOf(files: readonly PlannedFile[], context: CommandContext): RunPlan {
  return { context, files, whyEmpty: async () => nothingSelected(context.settings, files.length) };
}

/** The files that `paths` name, narrowed by the options that need to see the whole run. */
export async function planRun(paths: readonly string[], context: CommandContext): Promise<RunPlan> {
  const { shard, failed, filter, gtestFilter } = context.settings;
  let plan = planOf(discoverFiles(paths, context.settings), context);
  if (gtestFilter && gtestFilter === filter)
    plan = await (await import('../features/gtest/exact-name.ts')).selectExactName(plan, filter);
  if (shard) plan = await (await import('../features/shard/sharding.ts')).selectShard(plan, shard);
  // After sharding, because each machine has a history of its own, and all must divide the same tests.
  if (failed) plan = (await import('../features/history/failed.ts')).selectFailed(plan, paths.length === 0 && !shard);
  return plan;
}

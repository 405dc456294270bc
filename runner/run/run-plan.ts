import { discoverFiles } from '../plan/discover.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { CommandContext, RunPlan } from './context.ts';
import { nothingSelected, packagesWithoutTests } from './run-start.ts';
import { withSharedRuntime } from './shared-runtime.ts';

/** The plan to run all of `files`. */
export function planOf(files: readonly PlannedFile[], context: CommandContext): RunPlan {
  return { context, files, whyEmpty: async () => nothingSelected(context.settings, files.length) };
}

/** The files that `paths` name, narrowed by the features that need to see the whole run. */
export async function planRun(paths: readonly string[], context: CommandContext): Promise<RunPlan> {
  const files = discoverFiles(paths, context.settings);
  let plan = planOf(files, withSharedRuntime(context, paths, files));
  for (const feature of await context.featuresFor(context.settings))
    plan = (await feature.select?.(plan, paths)) ?? plan;
  return { ...plan, whyIncomplete: paths.length === 0 ? packagesWithoutTests(context.settings, files) : undefined };
}

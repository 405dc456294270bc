import type { RunEvent } from '../../src/events.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { Settings } from '../settings/settings.ts';
import { adoptedFor } from '../system/adopted.ts';
import { saveBundleCode } from '../system/bundles.ts';
import { trimCache } from '../system/cache-size.ts';
import type { CommandContext, Feature, RunPlan } from './context.ts';
import { JobRunner } from './job-runner.ts';
import { Reporting } from './reporting.ts';
import { planRun } from './run-plan.ts';
import { runStartEvent } from './run-start.ts';
import { announceSharedRuntime } from './shared-runtime.ts';
import { runStages, workersFor } from './stage-runner.ts';
import { type Stage, stagesOf } from './stages.ts';
import { printLine, printOrigin } from './terminal.ts';

/** The reports that never name the line of a test that passed. */
const WITHOUT_LINES = ['pretty', 'brief', 'dot', 'junit'];

function needsLocations({ reporter, output }: Settings): boolean {
  return [...reporter, ...output.map(({ kind }) => kind)].some((name) => !WITHOUT_LINES.includes(name));
}

/** Says how a stage is run, where the reporters cannot tell. */
function announce({ home, context }: Stage, run: Settings): void {
  const { shuffle, seed } = context.settings;
  announceSharedRuntime(context, home?.name);
  if (home && shuffle && !run.shuffle) printLine(run, `The tests of ${home.name} are shuffled, with --seed ${seed}.`);
}

/** In the order in which they should start. */
function ordered({ files, context }: Stage, plan: RunPlan, features: readonly Feature[]): readonly PlannedFile[] {
  const { adopted } = context.settings;
  const byFeatures = features.reduce((all, feature) => feature.order?.({ ...plan, context, files: all }) ?? all, files);
  const rankOf = ({ project }: PlannedFile): number => adoptedFor(project, adopted).startOrder ?? 0;
  return adopted?.projects ? byFeatures.toSorted((a, b) => rankOf(a) - rankOf(b)) : byFeatures;
}

/** Runs the files and reports on them, from `runStart` to `runEnd`. */
export async function runFiles(plan: RunPlan, reporting: Reporting): Promise<void> {
  const { files, context, shard } = plan;
  const { settings, interruption } = context;
  const { results } = reporting;
  const hooks = (await context.featuresFor(settings)).flatMap((feature) => feature.startRun?.(plan) ?? []);
  const emit = (event: RunEvent): void =>
    reporting.emit(hooks.reduce((mapped, hook) => hook.mapEvent?.(mapped) ?? mapped, event));
  const jobRunner = new JobRunner(context, needsLocations(settings));
  const stages = stagesOf(files, context);
  const workers = Math.max(0, ...stages.map(workersFor));
  for (const stage of stages) announce(stage, settings);
  emit({ ...runStartEvent(settings, files.length, workers), shard });

  let selected = 0;
  const stoppedEarly = await runStages(stages, {
    settings,
    jobRunner,
    emit,
    hasFailed: () => results.failed,
    // Repeating nothing for ever would never report that it is nothing.
    isWorthRepeating: () => selected > 0 || results.finishedFileRuns < files.length + workers,
    onUsage: (job, usage) => {
      for (const listener of [...hooks, context]) listener.onUsage?.(job, usage);
    },
    onTests: (_job, tests) => {
      selected += tests.length;
    },
  });

  const { signal } = interruption;
  const fail = (name: string, message: string): void => jobRunner.failRun(emit, name, message);
  // Without this entry, a report of half a run would look like a pass.
  if (signal && settings.repeat > 0) fail('Interrupted', `The run was stopped by ${signal} before it had finished.`);
  else if (!signal) {
    const isEmpty = selected === 0 && !results.failed && !settings.passWithNoTests;
    const why = plan.whyIncomplete ?? (isEmpty && (await plan.whyEmpty()));
    if (why) fail('NothingSelected', why);
  }
  const addFault = (what: string, error: unknown): void => reporting.addFault(what, error);
  if (!signal) for (const hook of hooks) await hook.afterJobs?.({ results, emit, fail, addFault });
  emit({ type: 'runEnd', duration: jobRunner.now(), stoppedBy: signal ?? (stoppedEarly ? 'failFast' : undefined) });
  for (const hook of hooks) hook.afterRun?.(results);
}

/** `tmock run`: settings, files, jobs, events, exit code. */
export async function run(paths: string[], context: CommandContext): Promise<number> {
  const { settings } = context;
  const plan = await planRun(paths, context);
  const features = await context.featuresFor(settings);
  const files = stagesOf(plan.files, plan.context).flatMap((stage) => ordered(stage, plan, features));
  const reporting = await Reporting.open(settings);
  printOrigin(settings);
  for (const note of plan.notes ?? []) printLine(settings, note);
  await runFiles({ ...plan, files }, reporting);
  saveBundleCode(settings);
  if (settings.cacheDir) trimCache(settings.cacheDir);
  return reporting.close();
}

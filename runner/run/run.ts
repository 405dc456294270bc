import type { RunEvent } from '../../src/events.ts';
import { type PlannedFile, planJobs, type Repetition } from '../plan/jobs.ts';
import type { Settings } from '../settings/settings.ts';
import { adoptedFor } from '../system/adopted.ts';
import { saveBundleCode } from '../system/bundles.ts';
import { trimCache } from '../system/cache-size.ts';
import type { CommandContext, RunPlan } from './context.ts';
import { JobRunner } from './job-runner.ts';
import { Reporting } from './reporting.ts';
import { planRun } from './run-plan.ts';
import { runStartEvent } from './run-start.ts';
import { announceSharedRuntime } from './shared-runtime.ts';
import { printLine, printOrigin } from './terminal.ts';

/** The reports that never name the line of a test that passed. */
const WITHOUT_LINES = ['pretty', 'brief', 'dot', 'junit'];

function needsLocations({ reporter, output }: Settings): boolean {
  return [...reporter, ...output.map(({ kind }) => kind)].some((name) => !WITHOUT_LINES.includes(name));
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
  const workers = Math.min(
    context.sharedFiles ? 1 : settings.workers,
    settings.repeat < 0 ? Infinity : files.length * settings.repeat,
  );
  announceSharedRuntime(context);
  emit({ ...runStartEvent(settings, files.length, workers), shard });

  let selected = 0;
  // Repeating nothing for ever would never report that it is nothing.
  const isWorthRepeating = (): boolean => selected > 0 || results.finishedFileRuns < files.length + workers;
  const runJobs = (repetition: Repetition): Promise<boolean> =>
    jobRunner.runJobs(planJobs(files, repetition, isWorthRepeating), {
      workers,
      takesAhead: true,
      emit,
      onUsage: (job, usage) => {
        for (const listener of [...hooks, context]) listener.onUsage?.(job, usage);
      },
      onTests: (_job, tests) => {
        selected += tests.length;
      },
    });
  const environments = settings.environments.length > 0 ? await import('./environments.ts') : undefined;
  const stoppedEarly = (await environments?.maySelectTests(files, context))
    ? await environments?.repeatInEnvironments(context, { emit, now: jobRunner.now }, runJobs, isWorthRepeating)
    : await runJobs(settings);

  const { signal } = interruption;
  const fail = (name: string, message: string): void => jobRunner.failRun(emit, name, message);
  // Without this entry, a report of half a run would look like a pass.
  if (signal && settings.repeat > 0) fail('Interrupted', `The run was stopped by ${signal} before it had finished.`);
  else if (selected === 0 && !results.failed && !signal && !settings.passWithNoTests) {
    const why = await plan.whyEmpty();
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
  let plan = await planRun(paths, context);
  for (const feature of await context.featuresFor(settings))
    plan = { ...plan, files: feature.order?.(plan) ?? plan.files };
  const rankOf = ({ project }: PlannedFile): number => adoptedFor(project, settings.adopted).startOrder ?? 0;
  if (settings.adopted?.projects) plan = { ...plan, files: plan.files.toSorted((a, b) => rankOf(a) - rankOf(b)) };
  const reporting = await Reporting.open(settings);
  printOrigin(settings);
  for (const note of plan.notes ?? []) printLine(settings, note);
  await runFiles(plan, reporting);
  saveBundleCode(settings);
  if (settings.cacheDir) trimCache(settings.cacheDir);
  return reporting.close();
}

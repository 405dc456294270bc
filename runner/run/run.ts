import { limitStacks } from '../features/gtest/stack-depth.ts';
import { History } from '../features/history/history.ts';
import { longestFirst } from '../features/history/longest-first.ts';
import { recordRun } from '../features/history/record-run.ts';
import { planJobs, type Repetition } from '../plan/jobs.ts';
import type { Settings } from '../settings/settings.ts';
import { saveBundleCode } from '../system/bundles.ts';
import type { CommandContext } from './context.ts';
import { JobRunner } from './job-runner.ts';
import { Reporting } from './reporting.ts';
import { planRun, type RunPlan } from './run-plan.ts';
import { runStartEvent } from './run-start.ts';

/** The reports that never name the line of a test that passed. */
const WITHOUT_LINES = ['pretty', 'brief', 'junit'];

function needsLocations({ reporter, output }: Settings): boolean {
  return [...reporter, ...output.map(({ kind }) => kind)].some((name) => !WITHOUT_LINES.includes(name));
}

/** Runs the files and reports on them, from `runStart` to `runEnd`. */
export async function runFiles(plan: RunPlan, reporting: Reporting): Promise<void> {
  const { files, context, shard } = plan;
  const { settings, interruption } = context;
  const { results } = reporting;
  const depth = settings.stackTraceDepth;
  const emit = depth === undefined ? reporting.emit : limitStacks(reporting.emit, depth);
  const session = new JobRunner(context, needsLocations(settings));
  const workers = Math.min(settings.workers, settings.repeat < 0 ? Infinity : files.length * settings.repeat);
  const coverage = settings.coverage.enabled
    ? new (await import('../features/coverage/coverage-run.ts')).CoverageRun(settings)
    : undefined;
  emit({ ...runStartEvent(settings, files.length, workers), shard });

  let selected = 0;
  // Repeating nothing for ever would never report that it is nothing.
  const isWorthRepeating = (): boolean => selected > 0 || results.finishedFileRuns < files.length + workers;
  const runJobs = (repetition: Repetition): Promise<boolean> =>
    session.runJobs(planJobs(files, repetition, isWorthRepeating), {
      workers,
      takesAhead: true,
      emit,
      onUsage: (job, usage) =>
        usage.type === 'coverage' ? coverage?.counts.add(usage.scripts) : context.onUsage?.(job, usage),
      onTests: (_job, tests) => {
        selected += tests.length;
      },
    });
  const environments = settings.environments.length > 0 ? await import('./environments.ts') : undefined;
  const stoppedEarly = (await environments?.maySelectTests(files, context))
    ? await environments?.repeatInEnvironments(context, { emit, now: session.now }, runJobs, isWorthRepeating)
    : await runJobs(settings);

  const { signal } = interruption;
  // Without this entry, a report of half a run would look like a pass.
  if (signal && settings.repeat > 0)
    session.failRun(emit, 'Interrupted', `The run was stopped by ${signal} before it had finished.`);
  else if (selected === 0 && !results.failed && !signal && !settings.passWithNoTests) {
    const why = await plan.whyEmpty();
    if (why) session.failRun(emit, 'NothingSelected', why);
  }
  if (settings.mustRunTest && !results.failed && !signal && results.counts.passed + results.counts.skipped === 0)
    session.failRun(
      emit,
      'NothingSelected',
      'No test was selected to run, and --gtest_fail_if_no_test_selected is on.',
    );
  if (!signal)
    await coverage
      ?.report(files, (message) => session.failRun(emit, 'Coverage', message))
      .catch((error) => reporting.addFault('The coverage report', error));
  emit({ type: 'runEnd', duration: session.now(), stoppedBy: signal ?? (stoppedEarly ? 'failFast' : undefined) });
  recordRun(files, results, settings);
}

export async function run(paths: string[], context: CommandContext): Promise<number> {
  const { settings } = context;
  let plan = await planRun(paths, context);
  // With one worker or a seed, the order of files is part of what a command reproduces.
  if (settings.workers > 1 && !settings.shuffle && plan.files.length > settings.workers) {
    const history = new History(settings);
    plan = { ...plan, files: longestFirst(plan.files, ({ file }) => history.get(file)?.duration) };
  }
  const reporting = await Reporting.open(settings);
  await runFiles(plan, reporting);
  saveBundleCode(settings);
  return reporting.close();
}

import type { RunEvent } from '../../src/events.ts';
import { oneRound, planJobs, type Repetition } from '../plan/jobs.ts';
import { FAIL_FAST_REASON } from '../protocol.ts';
import type { Settings } from '../settings/settings.ts';
import type { JobRunner, JobsOptions } from './job-runner.ts';
import { inPackage, type Stage } from './stages.ts';

/** What the stages of a run share. */
export interface StagedRun extends Pick<JobsOptions, 'onTests' | 'onUsage'> {
  readonly settings: Settings;
  readonly jobRunner: JobRunner;
  emit(event: RunEvent): void;
  hasFailed(): boolean;
  /** Asked before each iteration of a run without an end. */
  isWorthRepeating(): boolean;
}

export function workersFor({ files, context: { settings, sharedFiles } }: Stage): number {
  return Math.min(sharedFiles ? 1 : settings.workers, settings.repeat < 0 ? Infinity : files.length * settings.repeat);
}

/** Resolves to whether `--fail-fast` stopped it, or to undefined if its environments could not be set up. */
async function runStage(stage: Stage, run: StagedRun, round: number | undefined): Promise<boolean | undefined> {
  const { files, context } = stage;
  const { emit, onTests, onUsage, isWorthRepeating } = run;
  const jobRunner = run.jobRunner.in(context);
  const options = { workers: workersFor(stage), takesAhead: true, emit, onTests, onUsage };
  const runJobs = (part: Repetition): Promise<boolean> =>
    jobRunner.runJobs(planJobs(files, part, isWorthRepeating), options);
  const repetition = round === undefined ? context.settings : oneRound(context.settings, round);
  const environments = context.settings.environments.length > 0 ? await import('./environments.ts') : undefined;
  return (await environments?.maySelectTests(files, context))
    ? environments?.repeatInEnvironments(context, { emit, now: jobRunner.now }, repetition, runJobs, isWorthRepeating)
    : runJobs(repetition);
}

/** With `round`, each has only that one of its iterations. */
async function runInTurn(stages: readonly Stage[], run: StagedRun, round?: number): Promise<(boolean | undefined)[]> {
  const endings: (boolean | undefined)[] = [];
  for (const stage of stages) {
    const { pool, interruption } = stage.context;
    if (interruption.signal) break;
    // The files are still loaded, so that their tests are counted as skipped.
    if (run.settings.failFast && run.hasFailed()) pool.setUpResult = { skipReason: FAIL_FAST_REASON };
    try {
      endings.push(await inPackage(stage.home, () => runStage(stage, run, round)));
    } finally {
      pool.setUpResult = undefined;
    }
  }
  return endings;
}

/** Runs every iteration of every stage. Resolves to whether `--fail-fast` stopped any. */
export async function runStages(stages: readonly Stage[], run: StagedRun): Promise<boolean> {
  if (run.settings.repeat > 0 || stages.length < 2) return (await runInTurn(stages, run)).includes(true);
  // The first stage would never end, so each has one iteration at a time.
  for (let round = 0; run.isWorthRepeating(); round++) {
    const endings = await runInTurn(stages, run, round);
    if (endings.length < stages.length || endings.some((ending) => ending !== false)) return endings.includes(true);
  }
  return false;
}

import { join } from 'node:path';
import type { RunEvent } from '../../src/events.ts';
import { loadReader } from '../dialects/folders.ts';
import { profileNamed } from '../dialects/profiles.ts';
import { mainRegistry } from '../loader/modules/main-thread.ts';
import { oneRound, type PlannedFile, type Repetition } from '../plan/jobs.ts';
import { type EventSink, ResultRecorder } from '../pool/result-recorder.ts';
import type { Environments, EnvironmentsHost, Job } from '../protocol.ts';
import { loadBundle } from '../system/bundles.ts';
import type { CommandContext } from './context.ts';
import { JobRunner } from './job-runner.ts';

function createHost({ settings }: CommandContext, sink: EventSink, iteration: number): EnvironmentsHost {
  const recorder = new ResultRecorder(sink, iteration);
  return {
    settings: { ...settings, iteration },
    emit: sink.emit,
    load: async (specifier) => {
      const owner = settings.adopted?.projects?.find((one) => one.settings.adopted?.globalSetups?.[specifier]);
      const registry = mainRegistry(owner ? { ...settings, ...owner.settings } : settings);
      const role = settings.adopted?.globalSetups?.[specifier];
      if (role) registry.rules = profileNamed(settings.dialect)?.modules ?? {};
      const exports = await registry.import(specifier, join(settings.configDir, 'package.json'));
      const reader = role && settings.adopted?.runner ? await loadReader(settings.adopted.runner) : undefined;
      return (role && reader?.asEnvironment?.(exports, role, settings.configDir)) || exports.default;
    },
    fail(entry, failures) {
      const isNew = !recorder.ended.has(entry.id);
      if (isNew) recorder.start(entry);
      for (const failure of failures) recorder.fail(entry, failure);
      if (isNew) recorder.end(entry, { status: 'failed', duration: 0 });
    },
  };
}

/** Whether the files may hold a selected test. Under a filter, only loading them tells. */
export async function maySelectTests(files: readonly PlannedFile[], context: CommandContext): Promise<boolean> {
  const { settings, pool } = context;
  const { filter, testNamePattern, iteration, seed } = settings;
  if (files.length === 0 || pool.setUpResult || (filter === undefined && testNamePattern === undefined))
    return files.length > 0;
  let found = false;
  function* jobs(): Generator<Job> {
    for (const file of files) if (!found) yield { ...file, iteration, seed, listOnly: true };
  }
  // A file that does not load may be one that needs the environments.
  const emit = (event: RunEvent): void => {
    found ||= event.type === 'testEnd';
  };
  const onTests = (_job: Job, tests: unknown[]): void => {
    found ||= tests.length > 0;
  };
  pool.setUpResult = { isProbe: true };
  await new JobRunner(context, false).runJobs(jobs(), {
    workers: Math.min(settings.workers, files.length),
    emit,
    onTests,
  });
  pool.setUpResult = undefined;
  return found;
}

/**
 * Sets the environments up, runs `work`, and tears them down whatever happened. Their failures go to `sink`. If set-up
 * fails or is interrupted, `work` does not run and the result is undefined. Inside another call it only runs `work`.
 */
export async function withEnvironments<Result>(
  context: CommandContext,
  sink: EventSink,
  work: () => Promise<Result>,
  iteration = context.settings.iteration,
): Promise<Result | undefined> {
  const { settings, pool, interruption } = context;
  if (settings.environments.length === 0 || pool.setUpResult) return work();
  if (interruption.signal) return undefined;
  const bundle = loadBundle<{ createEnvironments(host: EnvironmentsHost): Environments }>('worker');
  const environments = bundle.createEnvironments(createHost(context, sink, iteration));
  const stopListening = interruption.onSignal(() => environments.interrupt());
  try {
    pool.setUpResult = await environments.setUp();
    stopListening();
    return pool.setUpResult && (await work());
  } finally {
    pool.setUpResult = undefined;
    await environments.tearDown();
  }
}

/**
 * Runs all iterations inside the environments: in one set-up, or one after another in a set-up each. Resolves to
 * whether `--fail-fast` stopped them.
 */
export async function repeatInEnvironments(
  context: CommandContext,
  sink: EventSink,
  repetition: Repetition,
  runJobs: (repetition: Repetition) => Promise<boolean>,
  goOn: () => boolean,
): Promise<boolean | undefined> {
  const { recreateEnvironments, failFast } = context.settings;
  const { repeat, iteration } = repetition;
  if (!recreateEnvironments) return withEnvironments(context, sink, () => runJobs(repetition), iteration);
  let hasFailed = false;
  const emit = (event: RunEvent): void => {
    hasFailed ||= event.type === 'testEnd' && event.status === 'failed';
    sink.emit(event);
  };
  for (let round = 0; repeat < 0 ? goOn() : round < repeat; round++) {
    if (hasFailed && failFast) return true;
    const one = oneRound(repetition, round);
    const stopped = await withEnvironments(context, { ...sink, emit }, () => runJobs(one), one.iteration);
    if (stopped !== false) return stopped;
  }
  return false;
}

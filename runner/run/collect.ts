import { fileKey, type RunEvent, type TestInfo } from '../../src/events.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { CommandContext } from './context.ts';
import { JobRunner } from './job-runner.ts';
import { inPackage, stagesOf } from './stages.ts';

export interface Listing {
  /** The selected tests, file by file, in the order they would run. */
  readonly tests: TestInfo[];
  /** What went wrong while the files loaded, as text. */
  readonly problems: string[];
  /** The `fileKey` of each file that those problems are in. */
  readonly brokenFiles: ReadonlySet<string>;
}

/** Loads the files and runs no test. */
export async function collectTests(
  files: readonly PlannedFile[],
  context: CommandContext,
  locations: boolean,
): Promise<Listing> {
  const byFile = new Map<string, TestInfo[]>();
  const problems: string[] = [];
  const brokenFiles = new Set<string>();
  const emit = (event: RunEvent): void => {
    if (event.type !== 'testEnd' && event.type !== 'lateFailure') return;
    brokenFiles.add(fileKey(event.test));
    for (const { message, location } of event.type === 'testEnd' ? event.failures : [event.failure])
      problems.push(
        `${fileKey(event.test)}: ${message}${location ? `\n    at ${location.file}:${location.line}:${location.column}` : ''}`,
      );
  };
  const onTests = (job: PlannedFile, tests: TestInfo[]): unknown => byFile.set(fileKey(job), tests);
  for (const stage of stagesOf(files, context)) {
    const { seed, iteration, workers } = stage.context.settings;
    const jobs = stage.files.map((file) => ({ ...file, iteration, seed, listOnly: true }));
    const options = { workers: Math.min(workers, jobs.length), emit, onTests };
    await inPackage(stage.home, () => new JobRunner(stage.context, locations).runJobs(jobs, options));
  }
  return { tests: files.flatMap((file) => byFile.get(fileKey(file)) ?? []), problems, brokenFiles };
}

import { formatList } from '../../reporters/list.ts';
import type { RunEvent, TestInfo } from '../../src/events.ts';
import { EXIT } from '../cli/exit-codes.ts';
import { complain, print } from '../cli/terminal.ts';
import { discoverFiles } from '../plan/discover.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { CommandContext } from './context.ts';
import { nothingSelected } from './run-start.ts';
import { Session } from './session.ts';

export interface Listing {
  /** The selected tests, file by file, in the order they would run. */
  readonly tests: TestInfo[];
  /** What went wrong while the files loaded, as text. */
  readonly problems: string[];
}

/** Loads the files and runs no test. */
export async function collectTests(
  files: readonly PlannedFile[],
  context: CommandContext,
  locations: boolean,
): Promise<Listing> {
  const { seed, iteration, workers } = context.settings;
  const byFile = new Map<string, TestInfo[]>();
  const problems: string[] = [];
  const emit = (event: RunEvent): void => {
    if (event.type !== 'testEnd' && event.type !== 'lateFailure') return;
    for (const { message, location } of event.type === 'testEnd' ? event.failures : [event.failure])
      problems.push(
        `${event.test.file}: ${message}${location ? `\n    at ${location.file}:${location.line}:${location.column}` : ''}`,
      );
  };
  const jobs = files.map((file) => ({ ...file, iteration, seed, listOnly: true }));
  await new Session(context, locations).runJobs(jobs, {
    workers: Math.min(workers, files.length),
    emit,
    onTests: ({ file }, tests) => byFile.set(file, tests),
  });
  return { tests: files.flatMap(({ file }) => byFile.get(file) ?? []), problems };
}

export async function list(paths: string[], context: CommandContext): Promise<number> {
  const { settings, interruption } = context;
  const style = (['json', 'xml', 'gtest'] as const).find((name) => settings.reporter.includes(name)) ?? 'plain';
  const files = discoverFiles(paths, settings);
  const { tests, problems } = await collectTests(files, context, style === 'json' || style === 'xml');
  if (interruption.signal) return EXIT[interruption.signal];
  print(formatList(tests, style));
  if (tests.length === 0 && problems.length === 0 && !settings.passWithNoTests)
    problems.push(nothingSelected(settings, files.length));
  for (const problem of problems) complain(problem);
  return problems.length > 0 ? EXIT.failed : EXIT.passed;
}

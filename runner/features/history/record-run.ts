import type { Results } from '../../../reporters/results/results.ts';
import { groupBy } from '../../../reporters/results/suites.ts';
import type { TestResult } from '../../../reporters/results/test-result.ts';
import { fileKey, SKIP_REASONS, type TestInfo } from '../../../src/events.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { Settings } from '../../settings/settings.ts';
import { type FileRecord, History } from './history.ts';

/** A hook cannot run alone, so the tests of its suite stand for it. */
function testsBehind(hook: TestInfo, entries: readonly TestResult[]): TestResult[] {
  const isBelow = ({ test, skipReason }: TestResult): boolean =>
    test.suite === hook.suite || test.suite.startsWith(`${hook.suite}.`) || skipReason === SKIP_REASONS.setUpFailed;
  return entries.filter((entry) => entry.test.kind === 'test' && isBelow(entry));
}

/** A failure is forgotten only when its test has had its chance: it passed, skipped itself, or is gone. */
function updated(before: FileRecord, planned: PlannedFile, entries: readonly TestResult[], run: RunFacts): FileRecord {
  const shortId = (id: string): string => id.slice(fileKey(planned).length);
  const failures = entries.filter(({ status }) => status === 'failed');
  const tests = entries.filter(({ test }) => test.kind === 'test');
  const blamed = failures.flatMap((entry) => {
    if (entry.test.kind !== 'hook') return entry;
    const behind = testsBehind(entry.test, entries);
    return behind.length > 0 ? behind : tests;
  });
  const isBroken = failures.some(({ test }) => test.kind === 'file');
  const isCut = run.stopped || isBroken || tests.some(({ skipReason }) => skipReason === SKIP_REASONS.notFocused);
  const isNarrowed = run.filtered || planned.indexes !== undefined;
  const isWhole = !isCut && !isNarrowed && !planned.only;

  const failed = new Set(isWhole ? [] : before.failed);
  if (!isCut && !isNarrowed) for (const id of planned.only ?? []) failed.delete(shortId(id));
  if (failed.size > 0)
    for (const { test, status } of tests) if (status === 'passed' || !isCut) failed.delete(shortId(test.id));
  for (const { test } of blamed) if (test.kind === 'test') failed.add(shortId(test.id));

  const duration = isWhole ? run.durations.get(fileKey(planned)) : undefined;
  return {
    duration: duration === undefined ? before.duration : Math.round(duration),
    broken: isBroken || (before.broken && !isWhole) ? true : undefined,
    failed: failed.size > 0 ? [...failed] : undefined,
  };
}

interface RunFacts {
  /** Tests may have been skipped through no wish of their own. */
  readonly stopped: boolean;
  readonly filtered: boolean;
  readonly durations: ReadonlyMap<string, number>;
}

/** Adds what a run has found to the history, for `--failed` and for the order of files. */
export function recordRun(files: readonly PlannedFile[], results: Results, settings: Settings): void {
  if (files.length === 0) return;
  const byFile = groupBy(results.unsorted(), ({ test }) => fileKey(test));
  const run: RunFacts = {
    stopped:
      results.end?.stoppedBy !== undefined ||
      (byFile.get('')?.some(({ test }) => test.kind === 'environment') ?? false),
    filtered: (settings.filter ?? settings.testNamePattern) !== undefined,
    durations: new Map(results.fileRuns.map((run) => [fileKey(run), run.duration])),
  };
  // Read only now, so that little time is left for another run to write in between.
  const history = new History(settings);
  for (const planned of files)
    history.set(planned, updated(history.get(planned) ?? {}, planned, byFile.get(fileKey(planned)) ?? [], run));
  history.prune(files);
  history.save();
}

import { fileKey } from '../../src/events.ts';
import type { Results } from '../results/results.ts';
import { skipMessageOf } from '../results/suites.ts';
import type { TestResult } from '../results/test-result.ts';
import { formatAttachments, formatProperties } from '../text/entry.ts';
import {
  describeFailedRuns,
  describeOmitted,
  formatCodeFrame,
  formatStack,
  formatTraces,
  occurrenceOf,
} from '../text/failure.ts';
import { displayName } from '../text/names.ts';
import { oneLine, plainText } from '../text/printable.ts';
import { rerunCommand } from '../text/rerun.ts';
import { styleFor } from '../text/style.ts';
import { describePlan, formatTotals, summaryNotes } from '../text/summary.ts';
import { formatLocation } from '../text/units.ts';
import type { PageData, PageFailure, TestRow } from './page/page-data.ts';

const plain = styleFor(false);
const tenths = (ms: number): number => Math.round(ms * 10) / 10;

function failuresOf(result: TestResult, results: Results): PageFailure[] {
  const failures = result.failures.map((group) => {
    const { failure } = group;
    return {
      when: occurrenceOf(group, results),
      message: `${plainText(failure.message).trimEnd()}\n${formatTraces(failure, plain)}`.trimEnd(),
      diff: failure.diff && plainText(failure.diff).trimEnd(),
      place: failure.location && formatLocation(failure.location),
      source: (formatCodeFrame(failure, plain) + formatStack(failure, plain)).trimEnd(),
    };
  });
  return result.omittedFailures > 0 ? [...failures, { message: describeOmitted(result.omittedFailures) }] : failures;
}

/** Empty fields are left out: most tests have only a name, a file, a status and a time. */
function rowOf(result: TestResult, results: Results, file: number): TestRow {
  const { test, status } = result;
  const parameters = [test.typeParam, test.valueParam].filter((text) => text !== undefined);
  return {
    name: displayName(test),
    file,
    line: test.line,
    status: status === 'failed' ? status : result.flaky ? 'flaky' : status === 'passed' ? status : 'skipped',
    ms: tenths(result.duration / Math.max(1, result.runs)),
    note:
      (status === 'passed' || status === 'failed'
        ? describeFailedRuns(result, results)
        : oneLine(skipMessageOf(result))) || undefined,
    rate:
      results.repeating && result.failedRuns > 0 && test.kind === 'test' ? result.failedRuns / result.runs : undefined,
    parameter: plainText(parameters.join(', ')) || undefined,
    failures: result.replay && failuresOf(result, results),
    output: formatAttachments(result, plain) || undefined,
    properties: formatProperties(result.properties, plain) || undefined,
    rerun: result.replay && rerunCommand(result, results.start),
  };
}

/** All that the page shows, as plain data. */
export function pageDataOf(results: Results): PageData {
  const { start, end, fileRuns, finishedFileRuns } = results;
  const tests = results.tests();
  const files = [
    ...new Set([...tests.map(({ test }) => fileKey(test)), ...fileRuns.map(fileKey), ...results.files.keys()]),
  ];
  const numberOf = new Map(files.map((file, number) => [file, number]));
  const failedRuns = new Set(
    tests.flatMap((result) => result.failedIterations.map((i) => `${i} ${fileKey(result.test)}`)),
  );
  const suiteProperties = new Map(
    tests.map(({ test }) => [results.propertiesOf(fileKey(test), test.suite), test.suite]),
  );
  suiteProperties.delete(undefined);
  return {
    totals: formatTotals(results, plain),
    verdict: results.failed ? 'failed' : end?.stoppedBy ? 'interrupted' : 'passed',
    startedAt: start.startedAt,
    version: start.tmockVersion,
    ms: tenths(end?.duration ?? 0),
    plan: describePlan(start),
    notes: summaryNotes(results, tests),
    repeating: results.repeating,
    files: files.map(oneLine),
    tests: tests.map((result) => rowOf(result, results, numberOf.get(fileKey(result.test)) as number)),
    runs: fileRuns.map(({ iteration, worker, at, duration, ...run }) => ({
      file: numberOf.get(fileKey(run)) as number,
      iteration,
      worker,
      from: tenths(at),
      ms: tenths(duration),
      failed: failedRuns.has(`${iteration} ${fileKey(run)}`) || undefined,
    })),
    runsLeftOut: finishedFileRuns - fileRuns.length,
    outside: [
      ...Array.from(results.files, ([file, remarks]) => ({
        owner: oneLine(file) || 'The run',
        text: formatProperties(remarks.properties, plain) + formatAttachments(remarks, plain),
      })),
      ...Array.from(suiteProperties, ([properties, suite]) => ({
        owner: oneLine(suite),
        text: formatProperties(properties, plain),
      })),
    ].filter(({ text }) => text),
  };
}

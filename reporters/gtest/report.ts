import { fileKey, type TestInfo } from '../../src/events.ts';
import type { Results } from '../results/results.ts';
import { countOf, durationOf, groupBy, skipMessageOf, timestampOf } from '../results/suites.ts';
import type { TestResult } from '../results/test-result.ts';
import { describeFailedRuns, describeOmitted, formatFailurePlaceFirst, occurrenceOf } from '../text/failure.ts';
import { withProject } from '../text/names.ts';
import { styleFor } from '../text/style.ts';

type Fields = Record<string, string | number | boolean | undefined>;

/** What GoogleTest's XML and JSON reports have in common. A list of tests has no durations. */
interface Node {
  fields: Fields;
  duration?: number;
  properties?: Map<string, string>;
}

export interface CaseNode extends Node {
  failures?: string[];
  /** The failures of a test that then passed on a retry. */
  flakyFailures?: string[];
  skipped?: string;
}

export interface SuiteNode extends Node {
  cases: CaseNode[];
}

export interface RootNode extends Node {
  suites: SuiteNode[];
}

const MAX_COPIES = 100;

function describeTest({ name, valueParam, typeParam, file, project, line }: TestInfo): Fields {
  return { name, value_param: valueParam, type_param: typeParam, file: file || undefined, project, line };
}

/** One text for each failure, as in GoogleTest. Those of several attempts are grouped instead. */
function failureTexts(result: TestResult, results: Results): string[] {
  const tally = describeFailedRuns(result, results);
  const texts = result.failures.flatMap((group) => {
    const text = formatFailurePlaceFirst(group.failure, styleFor(false));
    if (!tally && !group.late) return Array<string>(Math.min(group.count, MAX_COPIES)).fill(text);
    const occurrence = occurrenceOf(group, results).slice(0, -1);
    return [`${text}\n(${[occurrence, tally].filter(Boolean).join('; ')})`];
  });
  if (result.omittedFailures > 0) texts.push(`unknown file\n${describeOmitted(result.omittedFailures)}`);
  // A reader knows a failed test only by its failures.
  return texts.length > 0 ? texts : ['unknown file\nFailed'];
}

function caseNode(result: TestResult, results: Results): CaseNode {
  const { test, status } = result;
  const skipped = status === 'skipped' || status === 'todo';
  const place = test.line === undefined ? test.file || 'unknown file' : `${test.file}:${test.line}`;
  return {
    fields: {
      ...describeTest(test),
      status: status === 'disabled' ? 'notrun' : 'run',
      result: status === 'disabled' ? 'suppressed' : skipped ? 'skipped' : 'completed',
      timestamp: timestampOf([result], results),
      classname: withProject(test.suite, test),
      ...(results.repeating && { runs: result.runs, failedRuns: result.failedRuns }),
      flaky: result.flaky || undefined,
      orders: result.exploration?.orders,
      allOrders: result.exploration?.allOrders || undefined,
      failingOrder: result.replay?.order,
    },
    duration: result.duration,
    properties: result.properties,
    failures: status === 'failed' ? failureTexts(result, results) : undefined,
    flakyFailures: status === 'passed' && result.flaky ? failureTexts(result, results) : undefined,
    skipped: skipped ? `${place}\n${skipMessageOf(result)}` : undefined,
  };
}

function totalsOf(tests: TestResult[]): Fields {
  return { tests: tests.length, failures: countOf(tests, 'failed'), disabled: countOf(tests, 'disabled'), errors: 0 };
}

export function reportOfRun(results: Results): RootNode {
  const { start, end } = results;
  const tests = results.tests();
  const suites = [...groupBy(tests, ({ test }) => withProject(test.suite, test))].map(([name, members]): SuiteNode => {
    const files = new Set(members.map(({ test }) => fileKey(test)));
    return {
      fields: {
        name,
        ...totalsOf(members),
        skipped: countOf(members, 'skipped', 'todo'),
        timestamp: timestampOf(members, results),
      },
      duration: durationOf(members),
      properties: new Map([...files].flatMap((file) => [...(results.propertiesOf(file, members[0].test.suite) ?? [])])),
      cases: members.map((result) => caseNode(result, results)),
    };
  });
  const seed = start.shuffle ? start.seed : undefined;
  return {
    fields: { name: 'AllTests', ...totalsOf(tests), timestamp: start.startedAt, random_seed: seed },
    duration: end?.duration ?? 0,
    properties: results.properties,
    suites,
  };
}

export function reportOfList(tests: TestInfo[]): RootNode {
  const suites = [...groupBy(tests, (test) => withProject(test.suite, test))].map(([name, members]) => ({
    fields: { name, tests: members.length },
    cases: members.map((test) => ({ fields: describeTest(test) })),
  }));
  return { fields: { name: 'AllTests', tests: tests.length }, suites };
}

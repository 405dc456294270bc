import type { Results } from '../results/results.ts';
import { seconds } from '../text/units.ts';
import { type CaseNode, type RootNode, reportOfRun, type SuiteNode } from './report.ts';

type JsonObject = Record<string, unknown>;

/** Properties are plain keys beside the report's own, so one that would take the place of those gets a prefix. */
function toObject(node: CaseNode | SuiteNode | RootNode, own: JsonObject): JsonObject {
  const time = node.duration === undefined ? undefined : `${Number(seconds(node.duration))}s`;
  const object: JsonObject = Object.assign(Object.create(null), node.fields, { time }, own);
  for (const [key, value] of node.properties ?? []) {
    let free = key;
    while (free in object) free = `property_${free}`;
    object[free] = value;
  }
  return object;
}

function caseObject(node: CaseNode): JsonObject {
  const { status, result, runs, failedRuns } = node.fields;
  const listOf = (texts: string[] | undefined) => texts?.map((failure) => ({ failure, type: '' }));
  return toObject(node, {
    status: status?.toString().toUpperCase(),
    result: result?.toString().toUpperCase(),
    runs,
    failedRuns,
    failures: listOf(node.failures),
    flakyFailures: listOf(node.flakyFailures),
    skipped: node.skipped === undefined ? undefined : [{ message: node.skipped }],
  });
}

/** Strict parsers, such as jq's and CMake's, refuse half of a surrogate pair. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/[\ud800-\udfff]/gu, '\ufffd') : value;
}

export function toJson(root: RootNode): string {
  const testsuites = root.suites.map((suite) =>
    toObject(suite, { skipped: undefined, testsuite: suite.cases.map(caseObject) }),
  );
  return `${JSON.stringify(toObject(root, { testsuites }), wellFormed, 2)}\n`;
}

/** GoogleTest's JSON report. */
export function formatGtestJson(results: Results): string {
  return toJson(reportOfRun(results));
}

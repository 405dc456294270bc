import type { Results } from '../results/results.ts';
import { type Attributes, element, propertiesElement, textElement, XML_DECLARATION } from '../text/markup.ts';
import { seconds } from '../text/units.ts';
import { type CaseNode, type RootNode, reportOfRun, type SuiteNode } from './report.ts';

function attributesOf({ fields, duration }: CaseNode | SuiteNode | RootNode): Attributes {
  const written = Object.entries(fields).map(([key, value]) => [key, value?.toString()]);
  return { ...Object.fromEntries(written), time: duration === undefined ? undefined : seconds(duration) };
}

function caseElement(node: CaseNode): string {
  const { failures = [], flakyFailures = [], skipped } = node;
  return element(2, 'testcase', attributesOf(node), [
    ...failures.map((message) => textElement(3, 'failure', { message, type: '' }, message)),
    ...flakyFailures.map((message) => textElement(3, 'flakyFailure', { message, type: '' }, message)),
    skipped === undefined ? '' : textElement(3, 'skipped', { message: skipped }, skipped),
    propertiesElement(3, node.properties),
  ]);
}

export function toXml(root: RootNode): string {
  const suites = root.suites.map((suite) =>
    element(1, 'testsuite', attributesOf(suite), [
      propertiesElement(2, suite.properties),
      ...suite.cases.map(caseElement),
    ]),
  );
  return (
    XML_DECLARATION + element(0, 'testsuites', attributesOf(root), [propertiesElement(1, root.properties), ...suites])
  );
}

/** GoogleTest's XML report. */
export function formatGtestXml(results: Results): string {
  return toXml(reportOfRun(results));
}

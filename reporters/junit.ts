import { type Failure, fileKey } from '../src/events.ts';
import type { Results } from './results/results.ts';
import { countOf, durationOf, groupBy, skipMessageOf, timestampOf } from './results/suites.ts';
import type { Attachments, TestResult } from './results/test-result.ts';
import { failureParagraphs, formatNotice, formatRerun } from './text/entry.ts';
import { describeFailedRuns, formatFailure } from './text/failure.ts';
import { element, legalText, propertiesElement, textElement, XML_DECLARATION } from './text/markup.ts';
import { withProject } from './text/names.ts';
import { firstLine, plainText } from './text/printable.ts';
import { styleFor } from './text/style.ts';
import { seconds } from './text/units.ts';

const headline = (failure: Failure | undefined): string => firstLine(plainText(failure?.message ?? 'Failed'));

/** GitLab drops a test whose class and name it has seen, so a repeated name gets a number that no real name has. */
function uniqueNames(tests: TestResult[]): Map<TestResult, string> {
  const keyOf = (suite: string, name: string) => `${legalText(suite)}\0${legalText(name)}`;
  const namesakes = groupBy(tests, ({ test }) => keyOf(withProject(test.suite, test), test.name));
  const names = new Map<TestResult, string>();
  for (const [first, ...others] of namesakes.values()) {
    const { name } = first.test;
    const suite = withProject(first.test.suite, first.test);
    names.set(first, name);
    let number = 1;
    for (const other of others) {
      do number++;
      while (namesakes.has(keyOf(suite, `${name} (${number})`)));
      names.set(other, `${name} (${number})`);
    }
  }
  return names;
}

function outputElements(depth: number, remarks: Attachments | undefined): string[] {
  const printed = { stdout: '', stderr: '' };
  for (const { stream, text } of remarks?.output ?? []) printed[stream] += text;
  for (const notice of remarks?.notices ?? []) printed.stderr += formatNotice(notice, styleFor(false));
  return [
    printed.stdout && textElement(depth, 'system-out', {}, printed.stdout),
    printed.stderr && textElement(depth, 'system-err', {}, printed.stderr),
  ];
}

/** Most readers show only the first `failure`, and GitLab only its text, so one element says everything. */
function failureElement(result: TestResult, results: Results): string {
  const style = styleFor(false);
  const tally = describeFailedRuns(result, results);
  const paragraphs = [
    tally && `${tally}\n`,
    ...failureParagraphs(result, results, style),
    formatRerun(result, results, style),
  ];
  const message = headline(result.failures[0]?.failure) + (tally && ` (${tally})`);
  return textElement(3, 'failure', { message }, paragraphs.filter(Boolean).join('\n'));
}

function retryElement(name: string, failures: Failure[]): string {
  const details = failures.map((failure) => formatFailure(failure, styleFor(false))).join('\n');
  return element(3, name, { message: headline(failures[0]), type: 'failure' }, [
    textElement(4, 'stackTrace', {}, details),
  ]);
}

function testcaseElement(result: TestResult, name: string | undefined, results: Results): string {
  const { status, retried = [] } = result;
  const verdict =
    status === 'failed'
      ? [failureElement(result, results), ...retried.map((failures) => retryElement('rerunFailure', failures))]
      : status === 'passed'
        ? retried.map((failures) => retryElement('flakyFailure', failures))
        : [element(3, 'skipped', { message: skipMessageOf(result) })];
  const attributes = { classname: withProject(result.test.suite, result.test), name, time: seconds(result.duration) };
  return element(2, 'testcase', attributes, [...verdict, ...outputElements(3, result)]);
}

/** The schema gives a test no properties or parameters, so its suite holds them under the test's name. */
function* testProperties({ test, properties }: TestResult, name: string | undefined): Generator<[string, string]> {
  if (test.typeParam !== undefined) yield [`${name}.type_param`, test.typeParam];
  if (test.valueParam !== undefined) yield [`${name}.value_param`, test.valueParam];
  for (const [key, value] of properties ?? []) yield [`${name}.${key}`, value];
}

/** JUnit XML, valid against the Jenkins xUnit schema `junit-10.xsd`. */
export function formatJunit(results: Results): string {
  const tests = results.tests();
  const names = uniqueNames(tests);
  const fileRemarks = new Map(results.files);
  const suites = [...groupBy(tests, ({ test }) => `${fileKey(test)}\0${test.suite}`).values()].map((members) => {
    const { test } = members[0];
    const { suite } = test;
    const file = fileKey(test);
    const attributes = {
      name: withProject(suite, test),
      tests: members.length,
      failures: countOf(members, 'failed'),
      errors: 0,
      skipped: countOf(members, 'skipped', 'todo', 'disabled'),
      time: seconds(durationOf(members)),
      timestamp: timestampOf(members, results),
      file: test.file || undefined,
    };
    const properties = [
      ...(results.properties ?? []),
      ...(results.propertiesOf(file, suite) ?? []),
      ...members.flatMap((result) => [...testProperties(result, names.get(result))]),
    ];
    // What a file printed outside its tests goes with its first suite.
    const output = outputElements(2, fileRemarks.get(file));
    fileRemarks.delete(file);
    const cases = members.map((result) => testcaseElement(result, names.get(result), results));
    return element(1, 'testsuite', attributes, [propertiesElement(2, properties), ...cases, ...output]);
  });
  const totals = { tests: tests.length, failures: results.counts.failed, errors: 0 };
  const time = seconds(results.end?.duration ?? 0);
  return XML_DECLARATION + element(0, 'testsuites', { name: 'tmock', ...totals, time }, suites);
}

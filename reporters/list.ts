import type { TestInfo } from '../src/events.ts';
import { toJson } from './gtest/json.ts';
import { reportOfList } from './gtest/report.ts';
import { toXml } from './gtest/xml.ts';
import { groupBy } from './results/suites.ts';
import { displayName } from './text/names.ts';
import { oneLine, UNPRINTABLE } from './text/printable.ts';

export type ListStyle = 'plain' | 'gtest' | 'json' | 'xml';

const MAX_PARAMETER = 250;

function comment(label: string, value: string | undefined): string {
  if (value === undefined) return '';
  const line = oneLine(value);
  return `  # ${label} = ${line.length > MAX_PARAMETER ? `${line.slice(0, MAX_PARAMETER)}...` : line}`;
}

function plainLine(test: TestInfo): string {
  const { typeParam, valueParam } = test;
  return `${displayName(test)}${comment('type', typeParam)}${comment('param', valueParam)}\n`;
}

/**
 * CMake hands a listed name back as a filter, so what it would not hand back intact becomes the wildcard `?`. A `#`
 * starts a comment, blanks at either end are trimmed, and `;`, `\` and brackets are the syntax of its lists.
 */
export function listable(name: string): string {
  return name.replace(UNPRINTABLE, '?').replace(/[#;\\[\]]|^ | $/g, '?');
}

function gtestSuite([suite, tests]: [string, [TestInfo, ...TestInfo[]]]): string {
  const lines = tests.map(({ name, valueParam }) => `  ${listable(name)}${comment('GetParam()', valueParam)}\n`);
  return `${listable(suite)}.${comment('TypeParam', tests[0].typeParam)}\n${lines.join('')}`;
}

/** `gtest` is the text of `--gtest_list_tests`. `json` and `xml` are what GoogleTest writes beside it. */
export function formatList(tests: TestInfo[], style: ListStyle): string {
  switch (style) {
    case 'plain':
      return tests.map(plainLine).join('');
    case 'gtest':
      return Array.from(
        groupBy(tests, (test) => test.suite),
        gtestSuite,
      ).join('');
    case 'json':
      return toJson(reportOfList(tests));
    case 'xml':
      return toXml(reportOfList(tests));
  }
}

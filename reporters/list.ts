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

/** A `#` starts a comment in CMake, blanks at either end are trimmed, and `;`, `\` and brackets are its lists' syntax. */
const MISREAD = /[#;\\[\]]|^ | $/g;

/** CMake hands a listed name back as a filter, so what it would not hand back intact becomes the wildcard `?`. */
function listable(name: string): string {
  return name.replace(UNPRINTABLE, '?').replace(MISREAD, '?');
}

export function listableFullName({ suite, name }: TestInfo): string {
  return `${listable(suite)}.${listable(name)}`;
}

function percentEncoded(name: string): string {
  const encode = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
  return name.replaceAll('%', encode).replace(UNPRINTABLE, encode).replace(MISREAD, encode);
}

/** The tests under the names that CTest gets. Where `?` would give two tests one name, percent codes tell them apart. */
export function asListed(tests: readonly TestInfo[]): TestInfo[] {
  const namesakes = groupBy(tests, listableFullName);
  return tests.map((test) => {
    const spell = namesakes.get(listableFullName(test))?.some(({ fullName }) => fullName !== test.fullName)
      ? percentEncoded
      : listable;
    return { ...test, suite: spell(test.suite), name: spell(test.name) };
  });
}

function gtestSuite([suite, tests]: [string, [TestInfo, ...TestInfo[]]]): string {
  const lines = tests.map(({ name, valueParam }) => `  ${name}${comment('GetParam()', valueParam)}\n`);
  return `${suite}.${comment('TypeParam', tests[0].typeParam)}\n${lines.join('')}`;
}

/** `gtest` is the text of `--gtest_list_tests`. `json` and `xml` are what GoogleTest writes beside it. */
export function formatList(tests: TestInfo[], style: ListStyle): string {
  switch (style) {
    case 'plain':
      return tests.map(plainLine).join('');
    case 'gtest':
      return Array.from(
        groupBy(asListed(tests), (test) => test.suite),
        gtestSuite,
      ).join('');
    case 'json':
      return toJson(reportOfList(tests));
    case 'xml':
      return toXml(reportOfList(tests));
  }
}

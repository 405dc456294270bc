import { createFilter } from './filter.ts';

export interface Selection {
  readonly filter: string | undefined;
  readonly testNamePattern: string | undefined;
}

/** What selection reads of a collected test. */
interface NamedTest {
  readonly info: { readonly fullName: string };
  readonly node: { readonly name: string; readonly suite: { readonly lineage: readonly { readonly name: string }[] } };
}

function spacedName({ node }: NamedTest): string {
  return [...node.suite.lineage.slice(1), node].map(({ name }) => name).join(' ');
}

/** Vitest, Jest and Mocha join titles with spaces, and their users' patterns count on it. */
function createNameTest(pattern: string): (test: NamedTest) => boolean {
  const expression = new RegExp(pattern);
  // What a negative look-around keeps out under one spelling, it would let in under the other.
  const maySpanTitles = / |\\s/.test(pattern) && !/\(\?<?!/.test(pattern);
  return (test) => expression.test(test.info.fullName) || (maySpanTitles && expression.test(spacedName(test)));
}

/** Whether `--filter` and `-t` both select a test. */
export function createSelector({ filter, testNamePattern }: Selection): (test: NamedTest) => boolean {
  const passesFilter = filter === undefined ? undefined : createFilter(filter);
  const passesPattern = testNamePattern === undefined ? undefined : createNameTest(testNamePattern);
  return (test) => (passesFilter?.(test.info.fullName) ?? true) && (passesPattern?.(test) ?? true);
}

import type { Adopted } from '../system/adopted.ts';
import { createFilter, spellsOut } from './filter.ts';

export interface Selection {
  readonly filter: string | undefined;
  readonly testNamePattern: string | undefined;
  readonly adopted?: Adopted;
}

/** What selection reads of a collected test. */
interface NamedTest {
  readonly info: { readonly fullName: string };
  readonly subtestPrefix?: string;
  readonly node: { readonly name: string; readonly suite: { readonly lineage: readonly { readonly name: string }[] } };
}

function joinedTitles({ node }: NamedTest, separator: string): string {
  return [...node.suite.lineage.slice(1), node].map(({ name }) => name).join(separator);
}

/** Vitest, Jest and Mocha join titles with spaces, and their users' patterns count on it. */
function createNameTest(pattern: string, { namePattern: own }: Adopted = {}): (test: NamedTest) => boolean {
  if (own?.source === pattern) return (test) => new RegExp(pattern, own.flags).test(joinedTitles(test, own.separator));
  const expression = new RegExp(pattern.normalize());
  // What a negative look-around keeps out under one spelling, it would let in under the other.
  const maySpanTitles = / |\\s/.test(pattern) && !/\(\?<?!/.test(pattern);
  const matches = (name: string): boolean => expression.test(name.normalize()) || expression.test(name);
  return (test) => matches(test.info.fullName) || (maySpanTitles && matches(joinedTitles(test, ' ')));
}

/** Whether `--filter` and `-t` both select a test. */
export function createSelector({ filter, testNamePattern, adopted }: Selection): (test: NamedTest) => boolean {
  const passesFilter = filter === undefined ? undefined : createFilter(filter);
  const passesPattern = testNamePattern === undefined ? undefined : createNameTest(testNamePattern, adopted);
  const namesSubtest = ({ subtestPrefix }: NamedTest): boolean =>
    filter !== undefined && subtestPrefix !== undefined && spellsOut(filter, subtestPrefix);
  return (test) =>
    ((passesFilter?.(test.info.fullName) ?? true) || namesSubtest(test)) && (passesPattern?.(test) ?? true);
}

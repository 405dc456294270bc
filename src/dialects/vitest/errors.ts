// How errors are compared, where a major version differs from the library's.
import { type Tester, typeEquality } from '@vitest/expect';
import type { ExpectRules } from '../common/rules.ts';

const byMessage: Tester = (a, b, testers) => {
  if (!(a instanceof Error && b instanceof Error)) return undefined;
  const isStrict = testers.includes(typeEquality);
  return a.message === b.message && (!isStrict || a.constructor === b.constructor);
};

const byClassToo: Tester = (a, b) =>
  a instanceof Error && b instanceof Error && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) ? false : undefined;

export const ERROR_RULES: Readonly<Record<number, Pick<ExpectRules, 'equality' | 'toThrow'>>> = {
  2: { equality: byMessage },
  3: { equality: byClassToo },
  // Every message holds the empty text.
  5: { toThrow: (assertion, expected, standard) => (expected === '' ? Object(assertion).toThrow() : standard()) },
};

import type { Tester } from '@vitest/expect';

export const equalityTesters: Tester[] = [];
export const customAsymmetricMatchers: Record<string, unknown> = {};
const matchers: Record<string, unknown> = {};
const states = new WeakMap<object, object>();

/**
 * What @vitest/expect takes for `globalThis`; the build sees to that. On the real one its state could not be removed
 * again, and would clash with that of a copy of Jest's `expect` that a test loads.
 */
export const realm: Record<symbol, unknown> = {
  [Symbol.for('matchers-object')]: states,
  [Symbol.for('$$jest-matchers-object')]: { matchers, customEqualityTesters: equalityTesters },
  [Symbol.for('asymmetric-matchers-object')]: customAsymmetricMatchers,
};

import { chai, type MatchersObject } from '@vitest/expect';
import { flag } from '../chai/chain.ts';
import { keepPending } from '../chai/pending.ts';
import { captureSite } from '../kernel.ts';

type Method = (this: object, ...args: unknown[]) => unknown;

/** The library gives a matcher the name of the test that it finds on the assertion. */
function withTestName(name: string, currentTestName: () => string | undefined): void {
  const prototype = chai.Assertion.prototype as unknown as Record<string, Method>;
  const added = prototype[name] as Method;
  prototype[name] = function matcher(...args) {
    flag(this, 'vitest-test', { fullTestName: currentTestName() });
    const result = added.apply(this, args);
    const isUnwatched = result instanceof Promise && !flag(this, 'site');
    return isUnwatched ? keepPending(result, captureSite(matcher)) : result;
  };
}

/** Adds matchers to every assertion, and to `expect` as asymmetric ones. */
export function addMatchers(expect: object, matchers: MatchersObject, testName: () => string | undefined): void {
  // A module's namespace is often passed whole.
  const entries = Object.entries(matchers).filter(([name]) => name !== 'default' && name !== '__esModule');
  for (const [name, matcher] of entries)
    if (typeof matcher !== 'function')
      throw new TypeError(`expect.extend() wants functions, but "${name}" is ${chai.util.inspect(matcher)}.`);
  Reflect.apply(Reflect.get(chai.expect, 'extend'), {}, [expect, Object.fromEntries(entries)]);
  for (const [name] of entries) withTestName(name, testName);
}

import { chai } from '@vitest/expect';
import type { ChaiAssertion } from '../chai/chain.ts';
import { runningFile } from '../file.ts';

type Method = (this: ChaiAssertion, ...args: unknown[]) => unknown;

/** Names that the library lacks, and older suites use. */
const ALIASES = {
  lastReturnedWith: 'toHaveLastReturnedWith',
  nthReturnedWith: 'toHaveNthReturnedWith',
};

/** Lets the running file's rules stand in for the library's matchers. */
export function addVariants(): void {
  const prototype = chai.Assertion.prototype as unknown as Record<string, Method>;
  const toThrow = prototype.toThrow as Method;
  for (const name of ['toThrow', 'toThrowError'])
    chai.util.addMethod(prototype, name, function (this: ChaiAssertion, expected: unknown) {
      const variant = runningFile()?.rules.expect.toThrow;
      return variant ? variant(this, expected, () => toThrow.call(this, expected)) : toThrow.call(this, expected);
    });
  for (const [alias, name] of Object.entries(ALIASES)) prototype[alias] = prototype[name] as Method;
}

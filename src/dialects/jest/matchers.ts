import { chai, isError } from '@vitest/expect';
import { type ChaiAssertion, flag } from '../common/chai/chain.ts';
import { isJest } from '../common/file.ts';

type Method = (this: ChaiAssertion, ...args: unknown[]) => unknown;

/** Names that Jest had until version 30. */
const OLD_NAMES = {
  lastReturnedWith: 'toHaveLastReturnedWith',
  nthReturnedWith: 'toHaveNthReturnedWith',
};

export function thrownBy(assertion: object): { value: unknown } | undefined {
  const subject = flag(assertion, 'object');
  if (flag(assertion, 'promise') === 'rejects' || (flag(assertion, 'promise') && isError(subject)))
    return { value: subject };
  if (typeof subject !== 'function') {
    if (flag(assertion, 'promise')) return undefined;
    throw new TypeError(`expected a function that can throw, but got ${chai.util.inspect(subject)}.`);
  }
  try {
    subject();
    return undefined;
  } catch (value) {
    return { value };
  }
}

function messageOf(thrown: unknown): string {
  const message = (thrown as Error | undefined)?.message;
  return typeof message === 'string' ? message : String(thrown);
}

function sameMessages(actual: unknown, expected: unknown): boolean {
  const cause = (expected as Error).cause;
  if (messageOf(actual) !== messageOf(expected)) return false;
  return cause === undefined || cause === expected || sameMessages((actual as Error | undefined)?.cause, cause);
}

/** Jest compares only messages where it is given text or an error, and finds '' in any message. */
function toThrowAsInJest(assertion: ChaiAssertion, expected: string | RegExp | Error): void {
  const thrown = thrownBy(assertion);
  const actual = thrown && messageOf(thrown.value);
  const wanted = typeof expected === 'string' || expected instanceof RegExp ? expected : expected.message;
  let pass = false;
  if (typeof expected === 'string') pass = actual?.includes(expected) ?? false;
  else if (expected instanceof RegExp) pass = actual !== undefined && actual.search(expected) >= 0;
  else pass = thrown !== undefined && sameMessages(thrown.value, expected);
  const outcome = thrown ? 'but got #{act}' : 'but nothing was thrown';
  const claim = 'an error whose message matches #{exp}';
  assertion.assert(pass, `expected ${claim}, ${outcome}`, `expected not ${claim}, ${outcome}`, wanted, actual, false);
}

function describesMessage(expected: unknown): expected is string | RegExp | Error {
  if (typeof expected === 'string' || expected instanceof RegExp) return true;
  return typeof expected === 'object' && expected !== null && !('asymmetricMatch' in expected) && 'message' in expected;
}

/** Makes the matchers follow Jest, in a file of Jest's, where the library follows Vitest. */
export function addJestDifferences(): void {
  const prototype = chai.Assertion.prototype as unknown as Record<string, Method>;
  const { toThrow } = prototype;
  for (const name of ['toThrow', 'toThrowError'])
    chai.util.addMethod(prototype, name, function (this: ChaiAssertion, expected: unknown) {
      return isJest() && describesMessage(expected) ? toThrowAsInJest(this, expected) : toThrow?.call(this, expected);
    });
  for (const [old, name] of Object.entries(OLD_NAMES)) prototype[old] = prototype[name] as Method;
}

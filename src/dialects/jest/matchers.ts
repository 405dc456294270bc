import type { ChaiAssertion } from '../common/chai/chain.ts';
import { thrownBy } from '../common/chai/thrown.ts';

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
function compareMessages(assertion: ChaiAssertion, expected: string | RegExp | Error): void {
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

export function toThrow(assertion: ChaiAssertion, expected: unknown, standard: () => unknown): unknown {
  return describesMessage(expected) ? compareMessages(assertion, expected) : standard();
}

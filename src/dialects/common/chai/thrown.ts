import { chai, isError } from '@vitest/expect';
import { flag } from './chain.ts';

/** What the subject of `assertion` throws or was rejected with, if anything. */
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

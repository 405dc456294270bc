import { flag, interceptMatchers } from '../chai/chain.ts';
import { keepPending } from '../chai/pending.ts';
import { retry, type WaitOptions } from './retry.ts';

export interface PollOptions extends WaitOptions {
  message?: string;
}

/** Reading again cannot make these hold. */
const POINTLESS = /Snapshot$|^(toThrow(Error)?|[tT]hrows?)$/;

/** An assertion that calls `read` again and again until its matcher holds. */
export function pollAssertion(subject: object, read: () => unknown, options: PollOptions): object {
  if (typeof read !== 'function') throw new TypeError('expect.poll() wants a function that reads the value.');
  flag(subject, 'poll', true);
  return interceptMatchers(subject, ({ name, assertion, site, run }) => {
    if (POINTLESS.test(name))
      throw new SyntaxError(`expect.poll() is not supported in combination with .${name}(). Use vi.waitFor().`);
    const check = async (): Promise<void> => {
      flag(assertion, 'object', await read());
      await run();
    };
    const giveUp = (last: { error: unknown } | undefined, timeout: number): unknown => {
      const timedOut = new Error(`expect.poll() did not succeed in ${timeout} ms.`);
      if (last?.error instanceof Error && last.error.cause === undefined) Reflect.set(last.error, 'cause', timedOut);
      return last ? last.error : timedOut;
    };
    return keepPending(retry(check, options, giveUp), site, true);
  });
}

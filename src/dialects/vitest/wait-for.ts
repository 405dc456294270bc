import { relocate } from '../common/chai/chain.ts';
import { isUnwinding } from '../common/chai/pending.ts';
import { captureSite, installedClock, realClearTimeout, realSetTimeout } from '../common/kernel.ts';

export interface WaitOptions {
  /** 1,000 ms by default. */
  timeout?: number;
  /** 50 ms by default. */
  interval?: number;
}

type GiveUp = (last: { error: unknown } | undefined, timeout: number) => unknown;

const NOT_YET = Symbol('not yet');

/** Calls `check` until it does not throw. The time is real; a fake clock moves on by one interval for each call. */
export function retry<T>(check: () => T | Promise<T>, options: WaitOptions, giveUp: GiveUp): Promise<T> {
  const { timeout = 1000, interval = 50 } = options;
  return new Promise((resolve, reject) => {
    let last: { error: unknown } | undefined;
    let next: NodeJS.Timeout | undefined;
    let ended = false;
    const end = (settle: () => void): void => {
      ended = true;
      realClearTimeout(next);
      realClearTimeout(deadline);
      settle();
    };
    const attempt = async (): Promise<void> => {
      try {
        installedClock()?.tick(interval);
        const value = await check();
        end(() => resolve(value));
      } catch (error) {
        if (isUnwinding(error)) return end(() => reject(error));
        last = { error };
        if (!ended) next = realSetTimeout(attempt, interval);
      }
    };
    const deadline = realSetTimeout(() => end(() => reject(giveUp(last, timeout))), timeout);
    void attempt();
  });
}

function optionsOf(given: number | WaitOptions): WaitOptions {
  return typeof given === 'number' ? { timeout: given } : given;
}

/** Resolves to the first result of `callback` that is not an exception. */
export function waitFor<T>(callback: () => T | Promise<T>, options: number | WaitOptions = {}): Promise<T> {
  const site = captureSite(waitFor);
  return retry(
    callback,
    optionsOf(options),
    (last) => last?.error ?? relocate(new Error('Timed out in waitFor!'), site),
  );
}

type Truthy<T> = Exclude<T, false | '' | 0 | null | undefined>;

/** Resolves to the first truthy result of `callback`. An exception ends the wait. */
export async function waitUntil<T>(
  callback: () => T | Promise<T>,
  options: number | WaitOptions = {},
): Promise<Truthy<T>> {
  const site = captureSite(waitUntil);
  const check = async (): Promise<{ value: T } | { error: unknown }> => {
    let value: T;
    try {
      value = await callback();
    } catch (error) {
      return { error };
    }
    if (!value) throw NOT_YET;
    return { value };
  };
  const outcome = await retry(check, optionsOf(options), () => relocate(new Error('Timed out in waitUntil!'), site));
  if ('error' in outcome) throw outcome.error;
  return outcome.value as Truthy<T>;
}

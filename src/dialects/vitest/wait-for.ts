import { relocate } from '../common/chai/chain.ts';
import { retry, type WaitOptions } from '../common/expect/retry.ts';
import { captureSite } from '../common/kernel.ts';

const NOT_YET = Symbol('not yet');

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

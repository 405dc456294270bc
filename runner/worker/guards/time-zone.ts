import { fileScope } from '../../../src/scope/context.ts';
import { recordFailure } from '../../../src/scope/failure.ts';

export const PROCESS_CURE =
  'Make "// @tmock isolate=process" the first line of this file, or run with --isolate process.';

const RealDate = Date;

/** Whether `Date` in this thread already keeps the zone's time, in winter and in summer. */
function isInEffect(timeZone: string): boolean {
  try {
    return [0, 6].every((month) => {
      const date = new RealDate(RealDate.UTC(2024, month));
      return date.toLocaleString('en-US', { timeZone }) === date.toLocaleString('en-US');
    });
  } catch {
    return false;
  }
}

/** In a thread, setting `TZ` silently does nothing. From now on it fails the test that tries. */
export function guardTimeZone(): void {
  const initial = process.env.TZ;
  const check = (key: string | symbol, value: unknown): void => {
    if (key !== 'TZ' || value === initial || !fileScope() || isInEffect(String(value))) return;
    recordFailure(`process.env.TZ was set to '${value}', which has no effect in a worker thread.\n${PROCESS_CURE}`);
  };
  process.env = new Proxy(process.env, {
    set: (env, key, value) => {
      check(key, value);
      return Reflect.set(env, key, value);
    },
  });
}

import { printValue } from '../print/print-value.ts';

/** Times closer than this are the same instant: sums of fractions must not decide a verdict. */
export const TIME_EPSILON = 0.0005;

export function checkDuration(what: string, ms: unknown): asserts ms is number {
  if (typeof ms !== 'number') throw new TypeError(`${what} needs a number of milliseconds, not ${printValue(ms)}.`);
  if (!(ms >= 0)) throw new RangeError(`${what} needs 0 or more milliseconds, not ${ms}.`);
}

/** "1,400 ms", with decimals only where the time has them. */
export function formatDuration(ms: number): string {
  const rounded = Math.round(ms * 100) / 100;
  return `${String(rounded).replace(/(?<!\.\d*)\B(?=(\d{3})+\b)/g, ',')} ms`;
}

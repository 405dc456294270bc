import { printValue } from '../print/print-value.ts';
import { type Condition, WaitQueue } from './wait-queue.ts';

export interface Latch {
  /** How many more times it must be counted down. */
  readonly count: number;
  /** Counts one of the calls that the latch waits for. */
  countDown(): void;
  /** Resolves to true when the count is 0, or to false at the time-out. */
  wait(timeout?: number): Promise<boolean>;
}

/** A gate that opens for good after `count` calls of `countDown`. */
export function latch(count = 1): Latch {
  if (!Number.isInteger(count) || count < 0)
    throw new RangeError(`latch() needs a whole number, 0 or more, not ${printValue(count)}.`);
  const queue = new WaitQueue();
  let left = count;
  const condition: Condition = {
    key: 'zero',
    tryPass: () => left === 0,
    describeMissing: () => `${left} of ${count} countDown() ${count === 1 ? 'call' : 'calls'}`,
  };
  return {
    get count() {
      return left;
    },
    countDown() {
      queue.expireOverdue();
      if (left > 0 && --left === 0) queue.changed();
    },
    wait: (timeout = Infinity) => queue.wait('latch.wait()', timeout, condition),
  };
}

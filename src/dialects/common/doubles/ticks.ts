import type { Clock } from '@sinonjs/fake-timers';
import { replaceProperty } from '../kernel.ts';

type Schedule = (callback: (...args: unknown[]) => void, ...args: unknown[]) => void;

export const TICK_HOLDERS: Record<string, object> = { nextTick: process, queueMicrotask: globalThis };

/**
 * Lets the clock run ticks early, as `runAllTicks` does. Node's own code shares these functions and would hang if
 * they were held back, so a tick that the clock does not run still runs when it is due. The result undoes this.
 */
export function shareTicks(clock: Clock, name: string): () => void {
  const holder = TICK_HOLDERS[name] as Record<string, Schedule>;
  const real = holder[name] as Schedule;
  const value: Schedule = (callback, ...args) => {
    let ran = false;
    const once = (): void => {
      if (ran) return;
      ran = true;
      callback(...args);
    };
    clock.nextTick(once);
    real(() => {
      // Ticks run in order, so this one is at the front unless the clock has taken it.
      const index = clock.jobs?.findIndex(({ func }) => func === once) ?? -1;
      if (index >= 0) clock.jobs?.splice(index, 1);
      once();
    });
  };
  return replaceProperty(holder, name, { value });
}

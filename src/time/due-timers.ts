import { TIME_EPSILON } from './duration.ts';
import { installedClock, now } from './timeline.ts';
import { Wait } from './wait.ts';

/** A quick interval inside a long window would take longer than any test's time-out. */
export const MOST_DUE_TIMERS = 5000;

/** When the next fake timer is due, on the clock of `now`. */
export function nextTimerAt(): number {
  const clock = installedClock();
  const timer = clock?.timerHeap?.peek();
  return clock && timer ? now() + Math.max(0, (timer.callAt ?? 0) - clock.now) : Infinity;
}

/** Fires the fake timers that are due by `end`, for as long as `goOn` says so. False if there were too many. */
export async function fireDueTimers(caller: string, end: number, goOn: () => boolean): Promise<boolean> {
  // The first wait takes no time. It lets pending promises set their timers.
  for (let fired = 0, next = now(); next <= end + TIME_EPSILON && goOn(); fired++, next = nextTimerAt()) {
    if (fired > MOST_DUE_TIMERS) return false;
    await new Wait(caller, next).woken;
  }
  return true;
}

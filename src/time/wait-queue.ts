import { checkDuration, TIME_EPSILON } from './duration.ts';
import { now } from './timeline.ts';
import { Wait } from './wait.ts';

/** Those who wait for a condition that only its owner changes. They are served in the order they came. */
export class WaitQueue {
  #waiting: { wait: Wait; tryPass: () => boolean }[] = [];

  /** Resolves to true once `tryPass` has returned true, or to false after `timeout`. */
  wait(caller: string, timeout: number, tryPass: () => boolean): Promise<boolean> {
    checkDuration(caller, timeout);
    if (tryPass()) return Promise.resolve(true);
    const wait = new Wait(caller, now() + timeout);
    this.#waiting.push({ wait, tryPass });
    return wait.woken;
  }

  changed(): void {
    for (const { wait, tryPass } of this.#waiting) {
      // A blocked event loop may have kept the deadline's timer from its turn.
      if (now() > wait.deadline + TIME_EPSILON) wait.expire();
      else if (wait.isOpen && tryPass()) wait.wake();
    }
    this.#waiting = this.#waiting.filter(({ wait }) => wait.isOpen);
  }
}

import { describeSite } from '../scope/site.ts';
import { executorOf } from '../suite/step-executor.ts';
import { mustBeAwaited } from './awaited.ts';
import { checkDuration, formatDuration, TIME_EPSILON } from './duration.ts';
import { now } from './timeline.ts';
import { Wait } from './wait.ts';

/** What a wait on a barrier or a latch is for. */
export interface Condition {
  /** The same for two waits that want the same. */
  readonly key: string;
  tryPass(): boolean;
  /** What has yet to happen, to follow "waiting for". */
  describeMissing(): string;
}

interface Entry {
  readonly wait: Wait;
  readonly condition: Condition;
}

/** Those who wait for a condition that only its owner changes. They are served in the order they came. */
export class WaitQueue {
  #waiting: Entry[] = [];
  /** Takes back what was to be said of the last time-out of each condition. */
  readonly #retractions = new Map<string, () => void>();

  /** Resolves to true once the condition has passed, or to false after `timeout`. */
  wait(caller: string, timeout: number, condition: Condition): Promise<boolean> {
    checkDuration(caller, timeout);
    if (this.#tryPass(condition)) return mustBeAwaited(caller, Promise.resolve(true));
    const wait = new Wait(caller, now() + timeout);
    this.#waiting.push({ wait, condition });
    this.#explainInNextFailure({ wait, condition }, timeout);
    return mustBeAwaited(caller, wait.woken);
  }

  changed(): void {
    for (const { wait, condition } of this.#waiting) if (wait.isOpen && this.#tryPass(condition)) wait.wake();
    this.#waiting = this.#waiting.filter(({ wait }) => wait.isOpen);
  }

  /** Call it before a change: a blocked event loop may have kept a deadline's timer from its turn. */
  expireOverdue(): void {
    for (const { wait } of this.#waiting) if (now() > wait.deadline + TIME_EPSILON) wait.expire();
  }

  #tryPass(condition: Condition): boolean {
    const passed = condition.tryPass();
    if (passed) this.#retractions.get(condition.key)?.();
    return passed;
  }

  /** A time-out gives only `false`, so the failure that follows from it would not know what was missing. */
  #explainInNextFailure({ wait, condition }: Entry, timeout: number): void {
    const { scope } = wait;
    let missing: string | undefined;
    const footnote = (): string | undefined => {
      const subject = (): string => `${wait.caller} at ${describeSite(wait.site)}`;
      if (missing) return `${subject()} timed out after ${formatDuration(timeout)}, still waiting for ${missing}.`;
      const testGaveUp = wait.isOpen && executorOf(scope)?.abandoned;
      return testGaveUp ? `${subject()} was still waiting for ${condition.describeMissing()}.` : undefined;
    };
    const retract = (): void => void scope.footnotes?.delete(footnote);
    scope.footnotes ??= new Set();
    scope.footnotes.add(footnote);
    wait.onEnd = (woken) => {
      if (woken) return retract();
      missing = condition.describeMissing();
      this.#retractions.get(condition.key)?.();
      this.#retractions.set(condition.key, retract);
    };
  }
}

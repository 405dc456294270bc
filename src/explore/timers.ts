// The fake clock's next timer as one more choice.
import { nextTimerAt } from '../time/due-timers.ts';
import { TIME_EPSILON } from '../time/duration.ts';
import { installedClock } from '../time/timeline.ts';
import { openDeadlines } from '../time/wait.ts';

/** Whether a timer is set, and firing it would take the clock past the end of none of the test's waits. */
export function isTimerNext(): boolean {
  const at = nextTimerAt();
  return at < Infinity && openDeadlines().every((deadline) => at <= deadline + TIME_EPSILON);
}

/** Whether a timer is set, and no wait moves the clock towards it. */
export function isTimerStranded(): boolean {
  return nextTimerAt() < Infinity && openDeadlines().length === 0;
}

/** `announce` hears the timer's delay before its callback runs. */
export function fireNextTimer(announce: (ms: number) => void): void {
  const clock = installedClock();
  announce(clock?.timerHeap?.peek()?.delay ?? 0);
  clock?.next();
}

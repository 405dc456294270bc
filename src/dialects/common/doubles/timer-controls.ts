import type { Clock } from '@sinonjs/fake-timers';
import { captureSite, currentScope, installedClock, locate } from '../kernel.ts';
import type { TimerRules } from '../rules.ts';
import { realSystemTime, setSystemTime, useRealTimers } from './clock.ts';

/** What `vi` and `jest` share of their timer functions. Most return `Self`, so that calls chain. */
export interface TimerControls<Self> {
  useRealTimers(): Self;
  advanceTimersByTime(ms: number): Self;
  advanceTimersByTimeAsync(ms: number): Promise<Self>;
  advanceTimersToNextTimer(steps?: number): Self;
  advanceTimersToNextTimerAsync(steps?: number): Promise<Self>;
  advanceTimersToNextFrame(): Self;
  runAllTimers(): Self;
  runAllTimersAsync(): Promise<Self>;
  runOnlyPendingTimers(): Self;
  runOnlyPendingTimersAsync(): Promise<Self>;
  runAllTicks(): Self;
  clearAllTimers(): Self;
  getTimerCount(): number;
  setSystemTime(time?: number | string | Date): Self;
  getRealSystemTime(): number;
}

export function timerControls<Self>(rules: TimerRules, self: () => Self): TimerControls<Self> {
  const fakeClock = (): Clock | undefined => {
    const clock = installedClock();
    if (clock) return clock;
    const problem = `A function to advance timers was called, but the timers are not mocked. Call ${rules.objectName}.useFakeTimers() first.`;
    if (rules.onRealTimers === 'throw') throw new Error(problem);
    currentScope()?.sink.notice('warning', problem, locate(captureSite()));
    return undefined;
  };
  const now = (work: (clock: Clock) => unknown): Self => {
    const clock = fakeClock();
    if (clock) work(clock);
    return self();
  };
  const later = async (work: (clock: Clock) => Promise<unknown>): Promise<Self> => {
    const clock = fakeClock();
    if (clock) await work(clock);
    return self();
  };

  return {
    useRealTimers: () => {
      useRealTimers();
      return self();
    },
    advanceTimersByTime: (ms) => now((clock) => clock.tick(ms)),
    advanceTimersByTimeAsync: (ms) => later((clock) => clock.tickAsync(ms)),
    advanceTimersToNextTimer: (steps = 1) =>
      now((clock) => {
        for (let step = 0; step < steps && clock.countTimers() > 0; step++) {
          clock.next();
          // Also the others that are due at the same instant.
          clock.tick(0);
        }
      }),
    advanceTimersToNextTimerAsync: (steps = 1) =>
      later(async (clock) => {
        for (let step = 0; step < steps && (step === 0 || clock.countTimers() > 0); step++) {
          await clock.nextAsync();
          clock.tick(0);
        }
      }),
    advanceTimersToNextFrame: () => now((clock) => clock.runToFrame()),
    runAllTimers: () => now((clock) => clock.runAll()),
    runAllTimersAsync: () => later((clock) => clock.runAllAsync()),
    runOnlyPendingTimers: () => now((clock) => clock.runToLast()),
    runOnlyPendingTimersAsync: () => later((clock) => clock.runToLastAsync()),
    runAllTicks: () => now((clock) => clock.runMicrotasks()),
    clearAllTimers: () => {
      installedClock()?.reset();
      return self();
    },
    getTimerCount: () => fakeClock()?.countTimers() ?? 0,
    setSystemTime: (time) => {
      if (rules.fakesDateAlone || fakeClock()) setSystemTime(time);
      return self();
    },
    getRealSystemTime: realSystemTime,
  };
}

import type { Config } from '@sinonjs/fake-timers';
import { printValue } from '../print/print-value.ts';
import { liveOwner } from '../scope/owner.ts';
import { executorOf } from '../suite/step-executor.ts';
import { mustBeAwaited } from './awaited.ts';
import { checkDuration } from './duration.ts';
import { completeFakes } from './more-fakes.ts';
import { installClock, installedClock, now, uninstallClock } from './timeline.ts';
import { Wait } from './wait.ts';

export interface FakeClockOptions {
  /** What `Date.now()` gives at first. The default is the real time. */
  now?: number | string | Date;
}

export interface FakeClock {
  /** What `Date.now()` gives. */
  readonly now: number;
  /** How many timers are set. */
  readonly pending: number;
  /** Moves the clock on, timer by timer, and lets promises settle after each. */
  advance(ms: number): Promise<void>;
  /** Moves the clock on until no timer is left. Timers that never run dry fail the test. */
  runUntilIdle(): Promise<void>;
  /** Sets the date, as a change of the system time does. Timers and time windows do not notice. */
  setNow(date: number | string | Date): void;
  /** Puts the real clock back before the test ends. */
  restore(): void;
}

/** Immediates, ticks and microtasks take no time, so they stay real, and awaiting one needs no help. */
const FAKED: Config['toFake'] = [
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'performance',
  'hrtime',
  'Temporal',
];

const STOOD_STILL =
  'Fake timers were still pending when the test was given up. A plain await does not move the fake clock: ' +
  'start the work, then await clock.advance(ms) or clock.runUntilIdle().';

function epochOf(what: string, date: number | string | Date): number {
  const epoch = date === null ? Number.NaN : new Date(date).getTime();
  if (Number.isNaN(epoch)) throw new RangeError(`${what} needs a date or a time in ms, not ${printValue(date)}.`);
  return epoch;
}

/** Fakes timers, `Date` and `performance.now` until the test ends. */
export function fakeClock(options: FakeClockOptions = {}): FakeClock {
  if (typeof options !== 'object' || options === null || options instanceof Date)
    throw new TypeError(`fakeClock takes options such as { now: 0 }, not ${printValue(options)}.`);
  const scope = liveOwner('fakeClock()');
  const clock = installClock({
    now: epochOf('fakeClock({ now })', options.now ?? Date.now()),
    toFake: FAKED,
    ignoreMissingTimers: true,
    shouldClearNativeTimers: true,
  });
  let undoFakes: (() => void) | undefined = completeFakes(clock);
  const restore = (): void => {
    if (installedClock() === clock) uninstallClock();
    undoFakes?.();
    undoFakes = undefined;
  };
  scope.on('restore', restore);
  scope.on('verify', () => {
    if (executorOf(scope)?.abandoned && installedClock() === clock && clock.countTimers() > 0)
      scope.sink.notice('warning', STOOD_STILL);
  });

  const pass = (caller: string, ms: number): Promise<void> => {
    if (installedClock() !== clock) throw new Error(`${caller} was called after the real clock had been put back.`);
    const passed = new Wait(caller, now() + ms, ms === Infinity).woken.then(() => {});
    return mustBeAwaited(caller, passed, { movesClock: true });
  };
  return {
    get now() {
      return clock.now;
    },
    get pending() {
      return clock.countTimers();
    },
    advance(ms) {
      checkDuration('clock.advance()', ms);
      return pass('clock.advance()', ms);
    },
    runUntilIdle: () => pass('clock.runUntilIdle()', Infinity),
    setNow: (date) => clock.setSystemTime(epochOf('clock.setNow()', date)),
    restore,
  };
}

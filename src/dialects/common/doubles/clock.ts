import type { Clock, Config } from '@sinonjs/fake-timers';
import type { FakeTimersConfig } from '../../../config.ts';
import { atFileEnd, runningFile } from '../file.ts';
import { currentHost, installClock, installedClock, lazy, perFile, printValue, uninstallClock } from '../kernel.ts';
import type { TimerRules } from '../rules.ts';
import { refuse } from '../unsupported.ts';
import { shareTicks, TICK_HOLDERS } from './ticks.ts';

type Time = number | string | Date;

const RealDate = Date;
const REAL_TIMERS = { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate };
const FAKEABLE = [
  ...['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'setImmediate', 'clearImmediate'],
  ...['requestAnimationFrame', 'cancelAnimationFrame', 'requestIdleCallback', 'cancelIdleCallback'],
  ...['Date', 'performance', 'hrtime', 'Intl', 'Temporal'],
];
const KEYS = [
  ...['now', 'toFake', 'toNotFake', 'loopLimit', 'shouldAdvanceTime', 'advanceTimeDelta', 'shouldClearNativeTimers'],
  ...['ignoreMissingTimers', 'doNotFake', 'timerLimit', 'advanceTimers', 'legacyFakeTimers', 'enableGlobally'],
];

interface Fakes {
  readonly undoTicks: (() => void)[];
  /** Fakes `Date` alone, for `vi.setSystemTime` on real timers. Timed expectations do not follow it. */
  dateOnly?: Clock | undefined;
}

const fakes = perFile((): Fakes => ({ undoTicks: [] }));

export function realSystemTime(): number {
  return RealDate.now();
}

function epochOf(time: Time): number {
  const epoch = new RealDate(time).getTime();
  if (Number.isNaN(epoch)) throw new RangeError(`The fake time must be a date or a number, not ${printValue(time)}.`);
  return epoch;
}

/** A package that was loaded on this clock may have kept its functions. For later files they must be real ones. */
function retireWithFile(clock: Clock): Clock {
  atFileEnd(() => {
    useRealTimers();
    Object.defineProperty(Object.assign(clock, REAL_TIMERS), 'now', { get: realSystemTime, set: () => {} });
  });
  return clock;
}

/** The library gives the kind of id that it found when it was loaded, which is Node's. */
function numberTimers(clock: Clock): void {
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const start = clock[name];
    const numbered = (...args: unknown[]): number => Number(Reflect.apply(start, clock, args));
    // The library notes on each function how to take it off again.
    Object.assign(clock, { [name]: Object.assign(numbered, start) });
  }
}

export function useRealTimers(): void {
  for (const undo of fakes().undoTicks.splice(0).reverse()) undo();
  fakes().dateOnly?.uninstall();
  fakes().dateOnly = undefined;
  uninstallClock();
}

export function useFakeTimers(rules: TimerRules, given: FakeTimersConfig | string = {}): void {
  if (given === 'legacy' || (typeof given === 'object' && given.legacyFakeTimers))
    refuse('legacyFakeTimers', 'Remove the option to get the modern ones.');
  const config = { ...runningFile()?.config.fakeTimers, ...(typeof given === 'object' && given) };
  const unknown = Object.keys(config).find((key) => !KEYS.includes(key));
  if (unknown) refuse(`The option "${unknown}" of ${rules.objectName}.useFakeTimers()`, `It has ${KEYS.join(', ')}.`);

  const { unfaked = [], keepsFakeClock } = runningFile()?.rules ?? {};
  if (keepsFakeClock && installedClock()) return;

  const now = epochOf(
    config.now ?? fakes().dateOnly?.now ?? (rules.startsAt === 'shownTime' ? Date.now() : realSystemTime()),
  );
  useRealTimers();
  const spared: readonly string[] = config.doNotFake ?? config.toNotFake ?? [];
  const wanted = config.toFake ?? [
    ...FAKEABLE.filter((name) => !unfaked.includes(name)),
    ...(rules.fakesTicks ? Object.keys(TICK_HOLDERS) : []),
  ];
  const faked = wanted.filter((name) => !spared.includes(name));
  const timers = faked.filter((name) => !(name in TICK_HOLDERS) && (name === 'hrtime' || name in globalThis));
  const { advanceTimers } = config;
  // Both runners leave these modules real, and React's `act` waits on one of them.
  const modules = [process.getBuiltinModule('timers'), lazy.timersPromises()].map(
    (one) => [one, Object.getOwnPropertyDescriptors(one)] as const,
  );
  const clock = installClock({
    now,
    // An empty list would mean everything.
    toFake: (timers.length > 0 ? timers : ['cancelIdleCallback']) as Config['toFake'],
    loopLimit: config.loopLimit ?? config.timerLimit ?? rules.loopLimit,
    shouldAdvanceTime: config.shouldAdvanceTime ?? Boolean(advanceTimers),
    advanceTimeDelta: config.advanceTimeDelta ?? (typeof advanceTimers === 'number' ? advanceTimers : 20),
    shouldClearNativeTimers: config.shouldClearNativeTimers ?? true,
    ignoreMissingTimers: true,
  });
  for (const [module, real] of modules) Object.defineProperties(module, real);
  currentHost().syncBuiltinExports();
  if (runningFile()?.adopted?.numbersTimers) numberTimers(clock);
  retireWithFile(clock);
  for (const name of faked) if (name in TICK_HOLDERS) fakes().undoTicks.push(shareTicks(clock, name));
}

export function setSystemTime(time: Time = realSystemTime()): void {
  const clock = installedClock() ?? fakes().dateOnly;
  if (clock) clock.setSystemTime(epochOf(time));
  else fakes().dateOnly = retireWithFile(lazy.fakeTimers().install({ now: epochOf(time), toFake: ['Date'] }));
}

export function mockedSystemTime(): Date | null {
  const clock = installedClock() ?? fakes().dateOnly;
  return clock ? new RealDate(clock.now) : null;
}

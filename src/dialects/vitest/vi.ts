import type * as spies from '@vitest/spy';
import { isMockFunction } from '@vitest/spy';
import type { FakeTimersConfig } from '../../config.ts';
import { activeResets, RESET_KEYS, type Resets } from '../common/doubles/automatic-resets.ts';
import { mockedSystemTime, useFakeTimers } from '../common/doubles/clock.ts';
import { clearAllMocks, fn, resetAllMocks, restoreAllMocks, spyOn } from '../common/doubles/spies.ts';
import { stubEnv, stubGlobal, unstubAllEnvs, unstubAllGlobals } from '../common/doubles/stubs.ts';
import { type TimerControls, timerControls } from '../common/doubles/timer-controls.ts';
import { currentFile } from '../common/file.ts';
import { installedClock } from '../common/kernel.ts';
import { fileDefaults } from '../common/suite/file-defaults.ts';
import { refuse } from '../common/unsupported.ts';
import { type ViModuleApi, viModuleApi } from './modules.ts';
import { TIMERS } from './rules.ts';
import { waitFor, waitUntil } from './wait-for.ts';
import { isWhenChain, when } from './when.ts';

export interface RuntimeConfig extends Resets {
  testTimeout?: number;
  hookTimeout?: number;
  mockReset?: boolean;
  maxConcurrency?: number;
  fakeTimers?: FakeTimersConfig;
}

export interface MockedCast {
  <T>(value: T, deep?: false | { partial?: false; deep?: false }): spies.MaybeMocked<T>;
  <T>(value: T, deep: true | { partial?: false; deep: true }): spies.MaybeMockedDeep<T>;
  <T>(value: T, options: { partial: true; deep?: false }): spies.MaybePartiallyMocked<T>;
  <T>(value: T, options: { partial: true; deep: true }): spies.MaybePartiallyMockedDeep<T>;
}

export interface Vi extends TimerControls<Vi>, ViModuleApi<Vi> {
  fn: typeof spies.fn;
  spyOn: typeof spies.spyOn;
  isMockFunction: typeof spies.isMockFunction;
  /** Only changes the type. */
  mocked: MockedCast;
  clearAllMocks(): Vi;
  resetAllMocks(): Vi;
  restoreAllMocks(): Vi;
  useFakeTimers(config?: FakeTimersConfig): Vi;
  isFakeTimers(): boolean;
  getMockedSystemTime(): Date | null;
  setTimerTickMode(mode: 'manual' | 'nextTimerAsync' | 'interval', interval?: number): Vi;
  stubGlobal(name: PropertyKey, value: unknown): Vi;
  stubEnv(name: string, value: string | boolean | undefined): Vi;
  unstubAllGlobals(): Vi;
  unstubAllEnvs(): Vi;
  when: typeof when;
  isWhenChain: typeof isWhenChain;
  waitFor: typeof waitFor;
  waitUntil: typeof waitUntil;
  /** Returns the function. A failure inside it shows the whole stack anyway. */
  defineHelper<Helper extends (...args: never[]) => unknown>(helper: Helper): Helper;
  setConfig(config: RuntimeConfig): void;
  resetConfig(): void;
}

function chained<Args extends unknown[]>(work: (...args: Args) => unknown): (...args: Args) => Vi {
  return (...args) => {
    work(...args);
    return vi;
  };
}

function setConfig(given: RuntimeConfig): void {
  const { testTimeout, hookTimeout, mockReset, maxConcurrency, fakeTimers, ...resets } = given;
  const unknown = Object.keys(resets).find((key) => !RESET_KEYS.includes(key as keyof Resets));
  const known = ['testTimeout', 'hookTimeout', 'maxConcurrency', 'fakeTimers', ...RESET_KEYS];
  if (unknown) refuse(`vi.setConfig({ ${unknown} })`, `It takes ${known.join(', ')}.`);
  if (maxConcurrency) currentFile('vi.setConfig()').collector.root.options.maxConcurrent = maxConcurrency;
  if (fakeTimers) fileDefaults().fakeTimers = fakeTimers;
  if (testTimeout !== undefined) fileDefaults().testTimeout = testTimeout;
  if (hookTimeout !== undefined) fileDefaults().hookTimeout = hookTimeout;
  if (mockReset !== undefined) resets.resetMocks = mockReset;
  if (Object.keys(resets).length > 0) Object.assign(activeResets(), resets);
}

function resetConfig(): void {
  const { config } = currentFile('vi.resetConfig()');
  Object.assign(fileDefaults(), { testTimeout: undefined, hookTimeout: undefined, fakeTimers: undefined });
  for (const key of RESET_KEYS) activeResets()[key] = config[key];
}

function setTimerTickMode(mode: 'manual' | 'nextTimerAsync' | 'interval', delta?: number): void {
  const clock = installedClock();
  if (!clock) throw new Error('vi.setTimerTickMode() needs fake timers. Call vi.useFakeTimers() first.');
  clock.setTickMode(mode === 'interval' ? { mode, delta } : { mode: mode === 'manual' ? mode : 'nextAsync' });
}

/** Vitest's mock functions, module mocks and fake timers. */
export const vi: Vi = {
  fn,
  spyOn,
  isMockFunction,
  mocked: ((value: unknown) => value) as MockedCast,
  clearAllMocks: chained(clearAllMocks),
  resetAllMocks: chained(resetAllMocks),
  restoreAllMocks: chained(restoreAllMocks),

  ...timerControls(TIMERS, () => vi),
  useFakeTimers: chained((config) => useFakeTimers(TIMERS, { ...fileDefaults().fakeTimers, ...config })),
  isFakeTimers: () => installedClock() !== undefined,
  getMockedSystemTime: mockedSystemTime,
  setTimerTickMode: chained(setTimerTickMode),

  stubGlobal: chained(stubGlobal),
  stubEnv: chained(stubEnv),
  unstubAllGlobals: chained(unstubAllGlobals),
  unstubAllEnvs: chained(unstubAllEnvs),

  when,
  isWhenChain,
  waitFor,
  waitUntil,
  defineHelper: (helper) => helper,
  setConfig,
  resetConfig,
  ...(viModuleApi as ViModuleApi<Vi>),
};

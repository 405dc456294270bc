import type * as spies from '@vitest/spy';
import { isMockFunction } from '@vitest/spy';
import type { FakeTimersConfig } from '../../config.ts';
import { useFakeTimers, useRealTimers } from '../common/doubles/clock.ts';
import { type TimerControls, timerControls } from '../common/doubles/timer-controls.ts';
import { currentFile, runningFile } from '../common/file.ts';
import { checkOptions, installedClock } from '../common/kernel.ts';
import { refuse, unsupported } from '../common/unsupported.ts';
import type { jestReplaceProperty } from './imitated-mocks.ts';
import {
  keepTicksRunning,
  leaveLegacyTimers,
  legacyTimers,
  useLegacyTimers,
  withLegacyTimers,
} from './legacy-timers.ts';
import { createMock, createSpy, mockLibrary } from './mocks.ts';
import { type JestModuleApi, jestModuleApi } from './modules.ts';
import { TIMERS } from './rules.ts';

type TickMode = { mode: 'manual' | 'nextAsync' } | { mode: 'interval'; delta?: number };

export interface Jest extends TimerControls<Jest>, JestModuleApi<Jest> {
  fn: typeof spies.fn;
  spyOn: typeof spies.spyOn;
  replaceProperty: typeof jestReplaceProperty;
  isMockFunction: typeof spies.isMockFunction;
  /** Only changes the type. */
  mocked<T>(value: T, options?: { shallow?: boolean }): spies.MaybeMockedDeep<T>;
  clearAllMocks(): Jest;
  resetAllMocks(): Jest;
  restoreAllMocks(): Jest;
  useFakeTimers(config?: FakeTimersConfig): Jest;
  now(): number;
  /** Only for the legacy timers. */
  runAllImmediates(): void;
  /** How the fake clock moves when nothing advances it. */
  setTimerTickMode(config: TickMode): Jest;
  /** For every test and hook of the file that has no time-out of its own. */
  setTimeout(ms: number): Jest;
  /** In a Jest suite, for every test of the file. Elsewhere, for those of the enclosing `describe`. */
  retryTimes(
    count: number,
    options?: { logErrorsBeforeRetry?: boolean; retryImmediately?: boolean; waitBeforeRetry?: number },
  ): Jest;
  getSeed(): number;
  isEnvironmentTornDown(): boolean;
}

function chained<Args extends unknown[]>(work: (...args: Args) => unknown): (...args: Args) => Jest {
  return (...args) => {
    work(...args);
    return jest;
  };
}

function setTimeout(timeout: number): void {
  checkOptions('jest.setTimeout()', { timeout });
  currentFile('jest.setTimeout()').collector.root.options.timeout = timeout;
}

function retryTimes(retries: number, options: object = {}): void {
  if (Reflect.get(options, 'entireDescribe')) refuse('entireDescribe', 'Retry each test.');
  checkOptions('jest.retryTimes()', { retries });
  const { collector, adopted } = currentFile('jest.retryTimes()');
  const retryDelay = Number(Reflect.get(options, 'waitBeforeRetry')) || 0;
  Object.assign((adopted ? collector.root : collector.suite).options, { retries, retryDelay });
}

/** Under jsdom `setImmediate` is masked, and is there only for jsdom, which reads files and sends requests with it. */
function sparingImmediates(config: FakeTimersConfig): FakeTimersConfig {
  if (!Object.getOwnPropertyDescriptor(globalThis, 'setImmediate')?.get) return config;
  return { ...config, doNotFake: [...(config.doNotFake ?? []), 'setImmediate', 'clearImmediate'] };
}

function chooseFakeTimers(given: FakeTimersConfig | string = {}): void {
  const config = { ...runningFile()?.config.fakeTimers, ...(typeof given === 'object' && given) };
  if (config.legacyFakeTimers || (given === 'legacy' && !runningFile()?.adopted)) {
    useRealTimers();
    useLegacyTimers();
  } else {
    leaveLegacyTimers();
    useFakeTimers(TIMERS, sparingImmediates(config));
  }
}

function resetAllMocks(): void {
  mockLibrary().resetAllMocks();
  keepTicksRunning();
}

/** Jest's mock functions, module mocks and fake timers. */
export const jest: Jest = {
  fn: createMock as Jest['fn'],
  spyOn: createSpy as unknown as Jest['spyOn'],
  replaceProperty: (object, key, value) => mockLibrary().replaceProperty(object, key, value),
  isMockFunction,
  mocked: ((value: unknown) => value) as Jest['mocked'],
  clearAllMocks: chained(() => mockLibrary().clearAllMocks()),
  resetAllMocks: chained(resetAllMocks),
  restoreAllMocks: chained(() => mockLibrary().restoreAllMocks()),

  ...withLegacyTimers<TimerControls<Jest> & Pick<Jest, 'now' | 'setTimerTickMode' | 'runAllImmediates'>>({
    ...timerControls(TIMERS, () => jest),
    now: () => installedClock()?.now ?? Date.now(),
    setTimerTickMode: chained((config: TickMode) => installedClock()?.setTickMode(config)),
    runAllImmediates: unsupported('jest.runAllImmediates()', 'It belongs to the legacy timers; use runAllTimers().'),
  }),
  useFakeTimers: chained(chooseFakeTimers),
  useRealTimers: chained(() => {
    legacyTimers()?.useRealTimers?.();
    useRealTimers();
  }),

  setTimeout: chained(setTimeout),
  retryTimes: chained(retryTimes),
  getSeed: () => currentFile('jest.getSeed()').seed,
  isEnvironmentTornDown: () => runningFile() === undefined,
  ...(jestModuleApi as JestModuleApi<Jest>),
};

/** The types that Jest keeps on `jest`. */
export declare namespace jest {
  type Mock<T extends spies.Procedure = spies.Procedure> = spies.Mock<T>;
  type Mocked<T> = spies.MaybeMockedDeep<T>;
  type MockedClass<T extends spies.Constructable> = spies.MockedClass<T>;
  type MockedFunction<T extends spies.Procedure> = spies.MockedFunction<T>;
  type MockedObject<T> = spies.MockedObject<T>;
  type Spied<T extends spies.Procedure = spies.Procedure> = spies.MockInstance<T>;
  type SpiedFunction<T extends spies.Procedure = spies.Procedure> = spies.MockInstance<T>;
  type SpyInstance = spies.MockInstance;
}

import type * as spies from '@vitest/spy';
import { isMockFunction } from '@vitest/spy';
import type { FakeTimersConfig } from '../../config.ts';
import { useFakeTimers } from '../common/doubles/clock.ts';
import { clearAllMocks, resetAllMocks, restoreAllMocks } from '../common/doubles/spies.ts';
import { type TimerControls, timerControls } from '../common/doubles/timer-controls.ts';
import { currentFile, runningFile } from '../common/file.ts';
import { checkOptions, installedClock } from '../common/kernel.ts';
import { refuse, unsupported } from '../common/unsupported.ts';
import { jestFn, jestReplaceProperty, jestSpyOn } from './mocks.ts';
import { type JestModuleApi, jestModuleApi } from './modules.ts';
import { TIMERS } from './rules.ts';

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
  /** For every test and hook of the file that has no time-out of its own. */
  setTimeout(ms: number): Jest;
  /** For the tests of the enclosing `describe`, or of the file. */
  retryTimes(count: number, options?: { logErrorsBeforeRetry?: boolean; retryImmediately?: boolean }): Jest;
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
  if (Reflect.get(options, 'waitBeforeRetry')) refuse('waitBeforeRetry', 'Wait in a beforeEach hook.');
  checkOptions('jest.retryTimes()', { retries });
  currentFile('jest.retryTimes()').collector.suite.options.retries = retries;
}

export const jest: Jest = {
  fn: jestFn as Jest['fn'],
  spyOn: jestSpyOn as unknown as Jest['spyOn'],
  replaceProperty: jestReplaceProperty,
  isMockFunction,
  mocked: ((value: unknown) => value) as Jest['mocked'],
  clearAllMocks: chained(clearAllMocks),
  resetAllMocks: chained(resetAllMocks),
  restoreAllMocks: chained(restoreAllMocks),

  ...timerControls(TIMERS, () => jest),
  useFakeTimers: chained((config) => useFakeTimers(TIMERS, config)),
  now: () => installedClock()?.now ?? Date.now(),

  setTimeout: chained(setTimeout),
  retryTimes: chained(retryTimes),
  getSeed: () => currentFile('jest.getSeed()').seed,
  isEnvironmentTornDown: () => runningFile() === undefined,
  ...{
    runAllImmediates: unsupported('jest.runAllImmediates()', 'It belongs to the legacy timers; use runAllTimers().'),
  },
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

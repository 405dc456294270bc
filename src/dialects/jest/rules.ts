import type { AutomockRules, Rules, TimerRules } from '../common/rules.ts';
import { toThrow } from './matchers.ts';
import { asJestMock } from './mocks.ts';
import { SNAPSHOTS } from './snapshots.ts';
import { rowTitle } from './titles.ts';

export const AUTOMOCK: AutomockRules = { exportsAreNamespace: false, accessors: 'omit', adapt: asJestMock };

export const TIMERS: TimerRules = {
  objectName: 'jest',
  startsAt: 'realTime',
  fakesTicks: true,
  loopLimit: 100_000,
  onRealTimers: 'warn',
  fakesDateAlone: false,
};

export function jestRules(): Rules {
  return {
    suite: { defersBody: false, passesTest: false },
    hooks: { tearDownOrder: 'declared', runsReturnedCleanup: false, passesSuiteObject: false },
    parameters: { plain: 'done', allowsDoneAfterRow: true, alwaysPassesContext: false, alwaysBindsThis: true },
    tables: { allowsEmpty: false, title: rowTitle },
    expect: { titleSeparator: ' ', countsUntil: 'verify', toThrow },
    snapshots: SNAPSHOTS,
    timers: TIMERS,
  };
}

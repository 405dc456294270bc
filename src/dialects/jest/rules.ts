import type { CompatFile } from '../common/file.ts';
import type { Rules, TimerRules } from '../common/rules.ts';
import { adaptBody } from './declarations.ts';
import { toThrow } from './matchers.ts';
import { snapshotRules } from './snapshots.ts';
import { beginSuiteFile, onOwnApi } from './suite.ts';
import { columnsOf, rowTitle } from './titles.ts';

export const TIMERS: TimerRules = {
  objectName: 'jest',
  startsAt: 'realTime',
  fakesTicks: true,
  loopLimit: 100_000,
  onRealTimers: 'warn',
  fakesDateAlone: false,
};

export function jestRules({ adopted, major }: CompatFile): Rules {
  const isStrict = adopted !== undefined && !adopted.isLenient;
  return {
    suite: {
      defersBody: false,
      passesTest: false,
      allowsBlocking: adopted !== undefined,
      invertsOnlyBody: isStrict,
      holdsEventLoop: isStrict && !adopted.awaitsRejections,
      turns: adopted && (major === 29 ? { afterHook: 17, afterBody: 17 } : { afterHook: 21, afterBody: 20 }),
    },
    hooks: { tearDownOrder: 'declared', runsReturnedCleanup: false, passesSuiteObject: false },
    parameters: { plain: 'done', allowsDoneAfterRow: true, alwaysPassesContext: false, alwaysBindsThis: true },
    tables: { allowsEmpty: false, title: rowTitle, ...(isStrict && { needsArray: true, failsAlone: true, columnsOf }) },
    expect: { titleSeparator: ' ', countsUntil: 'verify', toThrow },
    snapshots: snapshotRules(adopted, major),
    timers: TIMERS,
    unfaked: adopted && major === 29 ? ['Intl', 'Temporal'] : undefined,
    ...(adopted && { begin: () => beginSuiteFile(adopted), onOwnApi }),
    ...(isStrict && { adaptBody }),
  };
}

import type { AutomockRules, Rules, SnapshotRules, TimerRules } from '../common/rules.ts';
import { rowTitle } from './titles.ts';

export const AUTOMOCK: AutomockRules = { exportsAreNamespace: true, accessors: 'stub' };

export const TIMERS: TimerRules = {
  objectName: 'vi',
  startsAt: 'shownTime',
  fakesTicks: false,
  loopLimit: 10_000,
  onRealTimers: 'throw',
  fakesDateAlone: true,
};

const SNAPSHOTS: SnapshotRules = {
  name: 'Vitest',
  guide: 'https://vitest.dev/guide/snapshot.html',
  titleSeparator: ' > ',
  hintSeparator: ' > ',
  escapesLineBreaks: false,
  printShadowRoot: true,
  plugins: [],
  storedError: (thrown) => thrown,
};

export function vitestRules(): Rules {
  return {
    suite: { defersBody: true, passesTest: true },
    hooks: { tearDownOrder: 'reversed', runsReturnedCleanup: true, passesSuiteObject: true },
    parameters: { plain: 'context', allowsDoneAfterRow: false, alwaysPassesContext: true, alwaysBindsThis: false },
    tables: { allowsEmpty: true, title: rowTitle },
    expect: { titleSeparator: ' > ', countsUntil: 'bodyEnd' },
    snapshots: SNAPSHOTS,
    timers: TIMERS,
  };
}

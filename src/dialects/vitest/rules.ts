import type { CompatFile } from '../common/file.ts';
import type { AutomockRules, Rules, SnapshotRules, TimerRules } from '../common/rules.ts';
import { ERROR_RULES } from './errors.ts';
import { SPY_LIBRARIES } from './spy-libraries.ts';
import { columnsOf, rowTitles } from './titles.ts';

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

/** tmock's own time-out holds for hooks too, so where it replaces the adopted one, hooks get no less. */
function hookTimeoutOf({ suite, config }: CompatFile): number | undefined {
  if (!suite || config.timeout === suite.testTimeout) return suite?.hookTimeout;
  return Math.min(config.timeout, suite.hookTimeout) && Math.max(config.timeout, suite.hookTimeout);
}

/** Without an adopted set-up, files get the behaviour of version 4, and may do more than it allows. */
export function vitestRules(file: CompatFile): Rules {
  const { major = 4, suite } = file;
  const since = (first: number): boolean => suite !== undefined && major >= first;
  const order = suite?.hookOrder ?? 'stack';
  return {
    suite: {
      defersBody: true,
      passesTest: true,
      checksTree: since(2),
      narrowsOnly: since(4),
      passesWithoutBody: major < 4,
      hasPlainNames: since(2),
      ignoresUnknownOptions: since(2),
      refusesOptionsLast: since(4),
      checksFixtures: suite?.checksFixtures,
      dropsRetryFunctions: since(4),
      lacksSequential: since(5),
      allowsBlocking: suite !== undefined && major < 3,
      turns: suite && (major < 4 ? { afterHook: 3, afterBody: 5 } : { afterHook: 8, afterBody: 9 }),
    },
    hooks: {
      tearDownOrder: order === 'stack' ? 'reversed' : 'declared',
      cleansUpInOrder: order !== 'stack' || major < 3,
      runsTogether: order === 'parallel',
      timeout: hookTimeoutOf(file),
      dropsLate: since(2),
      runsReturnedCleanup: true,
      passesSuiteObject: true,
      listenersGetResult: major < 3,
    },
    parameters: {
      plain: 'context',
      lacksDone: since(2),
      allowsDoneAfterRow: false,
      alwaysPassesContext: true,
      alwaysBindsThis: false,
    },
    tables: {
      allowsEmpty: true,
      title: rowTitles(major, suite?.titleValueLength),
      ...(since(2) && { needsArray: true, dropsPartialRow: true, columnsOf }),
    },
    expect: {
      titleSeparator: ' > ',
      countsUntil: 'bodyEnd',
      refusesUnawaited: since(5) ? 'all' : since(2) ? 'polls' : undefined,
      resolvesNoFunction: since(2),
      ...ERROR_RULES[major],
    },
    snapshots: { ...SNAPSHOTS, printShadowRoot: major >= 4 },
    timers: TIMERS,
    keepsFakeClock: suite !== undefined && major < 4,
    spyLibrary: SPY_LIBRARIES[major],
  };
}

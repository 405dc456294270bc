import type { TestInfo } from '../../../src/events.ts';
import { OrderExplorer } from '../../../src/explore/explorer.ts';
import type { FileEnvironment, FileObserver } from '../../../src/suite/observer.ts';
import type { CollectedTest } from '../../../src/suite/tree.ts';
import type { Job } from '../../plan/job.ts';
import type { Settings } from '../../settings/settings.ts';
import type { JobObserver } from './job-observer.ts';

/** Passes on what concerns some tests, and every step, because any may hang. */
function hearingOnly(observer: FileObserver, isHeard: (test: TestInfo | undefined) => boolean): FileObserver {
  return {
    step: (entry, what, timeout) => observer.step(entry, what, timeout),
    stopReason: () => observer.stopReason(),
    testStart: (test, attempt) => isHeard(test) && observer.testStart(test, attempt),
    testEnd: (test, outcome) => isHeard(test) && observer.testEnd(test, outcome),
    failure: (test, failure) => isHeard(test) && observer.failure(test, failure),
    notice: (test, ...notice) => isHeard(test) && observer.notice(test, ...notice),
    output: (test, ...output) => isHeard(test) && observer.output(test, ...output),
    property: (owner, ...property) => isHeard(owner.test) && observer.property(owner, ...property),
  };
}

/** An `afterAll` that was not written for exploring may count calls, and find those of every order. */
function doubtingTearDown(observer: JobObserver, explorer: OrderExplorer): FileObserver {
  return {
    ...hearingOnly(observer, () => true),
    step: observer.step.bind(observer),
    failure(entry, failure) {
      const isDoubted = explorer.isLoadUsed && entry.kind === 'hook' && entry.name === '(afterAll)' && !observer.ended;
      if (isDoubted) observer.doubt(entry);
      else observer.failure(entry, failure);
    },
  };
}

/** The parts of a file's environment that exploring decides. */
export type Exploring = Pick<FileEnvironment, 'explorer' | 'observer' | 'firstRun'>;

/** A further load of a file reports only what it was made for. */
export function exploringOf(
  { revisit, doubtedHooks, isRestOfFile = false, earlierDeaths }: Job,
  { explore, order, failFast }: Settings,
  observer: JobObserver,
): Exploring {
  if (earlierDeaths) return { observer };
  const firstRun = { isThisOne: false, values: {} };
  if (doubtedHooks) {
    const isHeard = (entry?: TestInfo): boolean => entry?.kind === 'file' || doubtedHooks.includes(entry?.id ?? '');
    return { observer: hearingOnly(observer, isHeard), firstRun };
  }
  const postpone = observer.postpone.bind(observer);
  const explorer = new OrderExplorer({ explore, order, failFast, isLoadUsed: isRestOfFile, postpone }, revisit);
  if (!revisit) return { explorer, observer: explore ? doubtingTearDown(observer, explorer) : observer };
  const isHeard = (test?: TestInfo): boolean =>
    explorer.hasResumed && test?.kind === 'test' && test.index === revisit.index;
  return { explorer, observer: hearingOnly(observer, isHeard), firstRun };
}

/** The postponed test and, if it asks for them, those before it. */
export function testsToRevisit(tests: readonly CollectedTest[], revisit: NonNullable<Job['revisit']>): CollectedTest[] {
  const place = tests.findIndex(({ info }) => info.index === revisit.index);
  return place < 0 ? [] : tests.slice(revisit.needsEarlierTests ? 0 : place, place + 1);
}

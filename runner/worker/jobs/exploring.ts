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

/** The parts of a file's environment that exploring decides. A load for one test repeats nothing of the others. */
export function exploringOf(
  { revisit, isRestOfFile = false, earlierDeaths }: Job,
  { explore, order, failFast }: Settings,
  observer: JobObserver,
): Pick<FileEnvironment, 'explorer' | 'observer'> {
  if (earlierDeaths) return { observer };
  const postpone = observer.postpone.bind(observer);
  const explorer = new OrderExplorer({ explore, order, failFast, isLoadUsed: isRestOfFile, postpone }, revisit);
  if (!revisit) return { explorer, observer };
  const isHeard = (test?: TestInfo): boolean =>
    explorer.hasResumed && test?.kind === 'test' && test.index === revisit.index;
  return { explorer, observer: hearingOnly(observer, isHeard) };
}

/** The postponed test and, if it asks for them, those before it. */
export function testsToRevisit(tests: readonly CollectedTest[], revisit: NonNullable<Job['revisit']>): CollectedTest[] {
  const place = tests.findIndex(({ info }) => info.index === revisit.index);
  return place < 0 ? [] : tests.slice(revisit.needsEarlierTests ? 0 : place, place + 1);
}

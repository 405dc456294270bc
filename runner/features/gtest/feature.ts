import type { Failure, RunEvent } from '../../../src/events.ts';
import type { EndingRun, Feature } from '../../run/context.ts';
import { selectExactName } from './exact-name.ts';

/** `--gtest_stack_trace_depth` */
function limitStacks(event: RunEvent, depth: number): RunEvent {
  const limited = (failure: Failure): Failure => ({ ...failure, stack: failure.stack?.slice(0, depth) });
  if (event.type === 'testEnd') return { ...event, failures: event.failures.map(limited) };
  return event.type === 'lateFailure' ? { ...event, failure: limited(event.failure) } : event;
}

function failIfNoTestRan({ results, fail }: EndingRun): void {
  if (!results.failed && results.counts.passed + results.counts.skipped === 0)
    fail('NothingSelected', 'No test was selected to run, and --gtest_fail_if_no_test_selected is on.');
}

/** Those of GoogleTest's flags that are more than another spelling of an option. */
export const feature: Feature = {
  select(plan) {
    const { filter, gtestFilter } = plan.context.settings;
    return gtestFilter && gtestFilter === filter ? selectExactName(plan, filter) : plan;
  },
  startRun({ context: { settings } }) {
    const depth = settings.stackTraceDepth;
    return {
      mapEvent: depth === undefined ? undefined : (event) => limitStacks(event, depth),
      afterJobs: settings.mustRunTest ? failIfNoTestRan : undefined,
    };
  },
};

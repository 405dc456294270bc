import type { TestInfo } from '../events.ts';
import { runningScope, setRunningScope } from '../scope/context.ts';
import { nextTurn, realNow } from '../scope/real-time.ts';
import { Scope, type ScopeSink } from '../scope/scope.ts';
import { Activity } from './activity.ts';
import type { FileEnvironment, FileObserver, TestOutcome } from './observer.ts';
import { RunningTest, type TestContext } from './test-context.ts';
import { type CollectedTest, type Hook, type TestBody, testOption } from './tree.ts';

function sinkFor(test: TestInfo, observer: FileObserver, superseded: () => boolean): ScopeSink {
  return {
    failure: (failure) => {
      // An attempt that failed and was retried has had its verdict; it must not fail the next one.
      if (superseded())
        observer.notice(test, 'warning', `After a failed attempt: ${failure.message}`, failure.location);
      else observer.failure(test, failure);
    },
    notice: (level, text, location) => observer.notice(test, level, text, location),
    output: (stream, text) => observer.output(test, stream, text),
    property: (key, value) => observer.property({ test }, key, value),
  };
}

/** Set-up, body and tear-down, each under its own time-out. */
async function runSteps({ node, info }: CollectedTest, activity: Activity): Promise<void> {
  const { site, body, suite } = node;
  const timeout = testOption(node, 'timeout') ?? activity.environment.options.timeout;
  const cleanups: (() => unknown)[] = [];
  const t: TestContext = new RunningTest(info, activity, cleanups);
  const runHook = (what: string, hook: Hook<TestBody>): Promise<void> | undefined =>
    activity.run({ what, timeout: hook.timeout ?? timeout, site: hook.site, work: () => hook.body(t) });

  for (const { hooks } of suite.lineage)
    for (const hook of hooks.beforeEach) if (!activity.stopped) await runHook('The beforeEach hook', hook);

  const running = activity.stopped ? undefined : activity.run({ what: 'The test', timeout, site, work: () => body(t) });
  if (running) await running;
  const finishing = activity.finishBody(timeout);
  if (finishing) await finishing;

  for (const { hooks } of suite.lineage.toReversed())
    for (const hook of hooks.afterEach) await runHook('The afterEach hook', hook);
  for (let work = cleanups.pop(); work; work = cleanups.pop())
    await activity.run({ what: 'The clean-up', timeout, site, work });
  const finishingTearDown = activity.finishBody(timeout);
  if (finishingTearDown) await finishingTearDown;
}

/** Runs one test until an attempt does not fail or no retry is left. */
export async function runTest(test: CollectedTest, environment: FileEnvironment): Promise<void> {
  const { node, info } = test;
  const { observer, options } = environment;
  for (let attempt = 0, again = true; again; attempt++) {
    const outcome: TestOutcome = { status: 'passed', duration: 0 };
    const sink = sinkFor(info, observer, () => outcome.willRetry === true);
    const scope = new Scope('test', info.fullName, sink);
    const activity = new Activity(scope, info, node.site, environment);
    const outer = runningScope();

    observer.testStart(info, attempt);
    const started = realNow();
    setRunningScope(scope);
    await runSteps(test, activity);
    activity.verifyAndRestore();
    outcome.duration = realNow() - started;
    // Node reports a rejection that nobody handles only once the microtasks have run.
    await nextTurn();
    scope.ended = true;
    setRunningScope(outer?.ended ? undefined : outer);

    if (scope.failures.length > 0) outcome.status = 'failed';
    else if (activity.skipped) Object.assign(outcome, { status: 'skipped', skipReason: activity.skipped.reason });
    const retries = activity.retries ?? testOption(node, 'retries') ?? options.retries;
    again = outcome.status === 'failed' && attempt < retries;
    if (again) outcome.willRetry = true;
    observer.testEnd(info, outcome);
  }
}

import type { Failure, TestInfo } from '../events.ts';
import { runningScope, setRunningScope } from '../scope/context.ts';
import { nextTurn, realNow } from '../scope/real-time.ts';
import { Scope, type ScopeSink } from '../scope/scope.ts';
import { Activity } from './activity.ts';
import { type ListenedResult, tellListeners, tellOfFailure } from './listeners.ts';
import type { FileEnvironment, FileObserver, TestOutcome } from './observer.ts';
import { RunningTest, type TestContext } from './test-context.ts';
import { type CollectedTest, type Hook, type TestBody, type TestNode, testOption } from './tree.ts';

function sinkFor(
  test: TestInfo,
  observer: FileObserver,
  superseded: () => boolean,
  heard: (failure: Failure) => void,
): ScopeSink {
  return {
    failure: (failure) => {
      // An attempt that failed and was retried has had its verdict; it must not fail the next one.
      if (superseded())
        observer.notice(test, 'warning', `After a failed attempt: ${failure.message}`, failure.location);
      else {
        observer.failure(test, failure);
        heard(failure);
      }
    },
    notice: (level, text, location) => observer.notice(test, level, text, location),
    output: (stream, text) => observer.output(test, stream, text),
    property: (key, value) => observer.property({ test }, key, value),
  };
}

async function cleanUp(activity: Activity, cleanups: (() => unknown)[], timeout: number): Promise<void> {
  for (let work = cleanups.pop(); work; work = cleanups.pop())
    await activity.run({ what: 'The clean-up', timeout, site: activity.site, work });
  await activity.finishBody(timeout);
}

/** Set-up, body and tear-down, each under its own time-out. */
async function runSteps(
  node: TestNode,
  activity: Activity,
  t: TestContext,
  cleanups: (() => unknown)[],
): Promise<void> {
  const { site, body, suite } = node;
  const timeout = testOption(node, 'timeout') ?? activity.environment.options.timeout;
  const { ownHooks } = node.options;
  const runHook = (what: string, hook: Hook<TestBody>): Promise<void> | undefined =>
    activity.run({
      what: hook.what ?? what,
      timeout: hook.timeout ?? timeout,
      site: hook.site,
      work: () => hook.body(t),
    });

  for (const { hooks } of suite.lineage)
    for (const hook of hooks.beforeEach) if (!activity.stopped) await runHook('The beforeEach hook', hook);
  if (ownHooks) for (const hook of ownHooks.before) if (!activity.stopped) await runHook('The set-up', hook);

  const running = activity.stopped ? undefined : activity.run({ what: 'The test', timeout, site, work: () => body(t) });
  if (running) await running;
  const finishing = activity.finishBody(timeout);
  if (finishing) await finishing;

  if (ownHooks) for (const hook of ownHooks.after) await runHook('The tear-down', hook);
  for (const { hooks } of suite.lineage.toReversed())
    for (const hook of hooks.afterEach) await runHook('The afterEach hook', hook);
  if (cleanups.length > 0 || activity.scope.awaits('bodyEnd')) await cleanUp(activity, cleanups, timeout);
}

function statusOf({ scope, skipped }: Activity): ListenedResult['status'] {
  return scope.failures.length > 0 ? 'failed' : skipped ? 'skipped' : 'passed';
}

async function tellOfEnd(
  activity: Activity,
  t: TestContext,
  cleanups: (() => unknown)[],
  duration: number,
): Promise<void> {
  const result = (): ListenedResult => ({
    status: statusOf(activity),
    failures: [...activity.scope.failures],
    duration,
  });
  await tellListeners(activity, 'onTestEnd', () => [t, result()]);
  await cleanUp(activity, cleanups, activity.environment.options.timeout);
  activity.verifyAndRestore();
  await nextTurn();
}

/** Runs one test until an attempt does not fail or no retry is left. */
export async function runTest(test: CollectedTest, environment: FileEnvironment): Promise<void> {
  const { node, info } = test;
  const { observer, options } = environment;
  const isHeard = environment.listeners.length > 0;
  for (let attempt = 0, again = true; again; attempt++) {
    const outcome: TestOutcome = { status: 'passed', duration: 0 };
    const heard = (failure: Failure): void => tellOfFailure(activity, failure, t);
    const sink = sinkFor(info, observer, () => outcome.willRetry === true, heard);
    const scope = new Scope('test', info.fullName, sink);
    const activity: Activity = new Activity(scope, info, node.site, environment);
    const cleanups: (() => unknown)[] = [];
    const t: TestContext = new RunningTest(info, activity, cleanups);
    const outer = runningScope();

    observer.testStart(info, attempt);
    const started = realNow();
    setRunningScope(scope);
    if (isHeard) await tellListeners(activity, 'onTestStart', () => [t]);
    await runSteps(node, activity, t, cleanups);
    activity.verifyAndRestore();
    outcome.duration = realNow() - started;
    // Node reports a rejection that nobody handles only once the microtasks have run.
    await nextTurn();
    if (isHeard) await tellOfEnd(activity, t, cleanups, outcome.duration);
    scope.ended = true;
    setRunningScope(outer?.ended ? undefined : outer);

    outcome.status = statusOf(activity);
    if (outcome.status === 'skipped') outcome.skipReason = activity.skipped?.reason;
    const retries = activity.retries ?? testOption(node, 'retries') ?? options.retries;
    again = outcome.status === 'failed' && attempt < retries;
    if (again) outcome.willRetry = true;
    node.status = outcome.status;
    observer.testEnd(info, outcome);
  }
}

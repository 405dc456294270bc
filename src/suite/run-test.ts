import type { Failure, TestInfo } from '../events.ts';
import { runningScope, setRunningScope } from '../scope/context.ts';
import { nextTurn, realNow, realSetTimeout } from '../scope/real-time.ts';
import { Scope, type ScopeSink } from '../scope/scope.ts';
import type { ListenedResult } from './listeners.ts';
import { notifyListeners, notifyOfFailure } from './notify-listeners.ts';
import type { Attempt, FileEnvironment, FileObserver } from './observer.ts';
import { RunningTest } from './running-test.ts';
import { StepExecutor, stepRules } from './step-executor.ts';
import type { TestContext } from './test-context.ts';
import { type CollectedTest, type Hook, type TestBody, type TestNode, testOption } from './tree.ts';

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

async function cleanUp(executor: StepExecutor, cleanups: (() => unknown)[], timeout: number): Promise<void> {
  for (let work = cleanups.pop(); work; work = cleanups.pop())
    await executor.run({ what: 'The clean-up', timeout, site: executor.site, work });
  await executor.finishBody(timeout);
}

async function passTurns(step: Promise<void> | undefined, turns: number): Promise<void> {
  // The caller's `await` is the last of them.
  if (step) await step;
  for (let turn = 1; turn < turns; turn++) await undefined;
}

/** Set-up, body and tear-down, each under its own time-out. */
async function runSteps(
  node: TestNode,
  executor: StepExecutor,
  t: TestContext,
  cleanups: (() => unknown)[],
): Promise<void> {
  const { site, body, suite } = node;
  const timeout = testOption(node, 'timeout') ?? executor.environment.options.timeout;
  const { ownHooks } = node.options;
  const { turns } = stepRules();
  const runHook = (what: string, hook: Hook<TestBody>): Promise<void> | undefined => {
    const work = (): unknown => hook.body(t);
    const step = executor.run({ what: hook.what ?? what, timeout: hook.timeout ?? timeout, site: hook.site, work });
    return turns ? passTurns(step, turns.afterHook) : step;
  };

  for (const { hooks } of suite.lineage)
    for (const hook of hooks.beforeEach) if (!executor.stopped) await runHook('The beforeEach hook', hook);
  if (ownHooks) for (const hook of ownHooks.before) if (!executor.stopped) await runHook('The set-up', hook);

  const running = executor.stopped ? undefined : executor.run({ what: 'The test', timeout, site, work: () => body(t) });
  if (turns) await passTurns(running, turns.afterBody);
  else if (running) await running;
  const finishing = executor.finishBody(timeout);
  if (finishing) await finishing;

  if (ownHooks) for (const hook of ownHooks.after) await runHook('The tear-down', hook);
  for (const { hooks } of suite.lineage.toReversed())
    for (const hook of hooks.afterEach) await runHook('The afterEach hook', hook);
  if (cleanups.length > 0 || executor.scope.awaits('bodyEnd')) await cleanUp(executor, cleanups, timeout);
  if (executor.scope.awaits('tearDownEnd')) await executor.finishTearDown(timeout);
}

function statusOf({ scope, skipped }: StepExecutor): ListenedResult['status'] {
  return scope.failures.length > 0 ? 'failed' : skipped ? 'skipped' : 'passed';
}

async function notifyOfEnd(
  executor: StepExecutor,
  t: TestContext,
  cleanups: (() => unknown)[],
  duration: number,
): Promise<void> {
  const result = (): ListenedResult => ({
    status: statusOf(executor),
    failures: [...executor.scope.failures],
    duration,
  });
  await notifyListeners(executor, 'onTestEnd', () => [t, result()]);
  await cleanUp(executor, cleanups, executor.environment.options.timeout);
  executor.verifyAndRestore();
  await nextTurn();
}

/** Runs a test once, with its hooks, in a scope of its own. `prepare` sees the executor before any of them. */
export async function runOnce(
  { node, info }: CollectedTest,
  environment: FileEnvironment,
  sink: ScopeSink,
  prepare?: (executor: StepExecutor) => void,
): Promise<Attempt> {
  const isHeard = environment.listeners.length > 0;
  const failure = (failure: Failure): void => {
    sink.failure(failure);
    if (!scope.ended || statusAtEnd !== 'failed') notifyOfFailure(executor, failure, t);
  };
  const scope: Scope = new Scope('test', info.fullName, isHeard ? { ...sink, failure } : sink, environment.host);
  const executor: StepExecutor = new StepExecutor(scope, info, node.site, environment);
  const cleanups: (() => unknown)[] = [];
  const t: TestContext = new RunningTest(info, executor, cleanups);
  const outer = runningScope();
  scope.firstRun = environment.firstRun;
  prepare?.(executor);

  const started = realNow();
  setRunningScope(scope);
  if (isHeard) await notifyListeners(executor, 'onTestStart', () => [t]);
  await runSteps(node, executor, t, cleanups);
  executor.verifyAndRestore();
  const duration = realNow() - started;
  // Node reports a rejection that nobody handles only once the microtasks have run.
  if (stepRules().turnsEventLoop || scope.gate) await nextTurn();
  if (isHeard) await notifyOfEnd(executor, t, cleanups, duration);
  scope.ended = true;
  setRunningScope(outer?.ended ? undefined : outer);

  const statusAtEnd = statusOf(executor);
  const skipReason = statusAtEnd === 'skipped' ? executor.skipped?.reason : undefined;
  return { status: statusAtEnd, duration, skipReason, retries: executor.retries, lastFailure: scope.failures.at(-1) };
}

function isWorthRetrying(node: TestNode, { lastFailure }: Attempt): boolean {
  try {
    return testOption(node, 'retriesAfter')?.(lastFailure as Failure) ?? true;
  } catch {
    // The failure that stands says more than a fault of the condition would.
    return false;
  }
}

/** Runs one test until an attempt does not fail or no retry is left. A repeat continues the attempt that passed. */
export async function runTest(test: CollectedTest, environment: FileEnvironment): Promise<void> {
  const { node, info } = test;
  const { observer, options } = environment;
  const explorer = environment.explorer?.claims(test) ? environment.explorer : undefined;
  const resumed = explorer?.triesSoFar();
  const tries = resumed ?? { attempts: 0, retried: 0, repeated: 0 };
  let hasStarted = resumed !== undefined;
  let duration = 0;
  for (let again = true; again; ) {
    let willRetry = false;
    const sink = sinkFor(info, observer, () => willRetry);
    if (!hasStarted) observer.testStart(info, tries.attempts++);
    hasStarted = true;
    node.rounds = { retryCount: tries.attempts - 1, repeatCount: tries.repeated };
    const attempt = await (explorer?.attempt(test, environment, tries, sink) ?? runOnce(test, environment, sink));
    if (!attempt) return;
    const { status, skipReason, exploration } = attempt;
    duration += attempt.duration;
    if (status === 'passed' && tries.repeated++ < (testOption(node, 'repeats') ?? 0)) {
      tries.retried = 0;
      continue;
    }
    const retries = attempt.retries ?? testOption(node, 'retries') ?? options.retries;
    again = status === 'failed' && tries.retried++ < retries && isWorthRetrying(node, attempt);
    willRetry = again;
    node.status = status;
    observer.testEnd(info, { status, duration, skipReason, willRetry: again || undefined, exploration });
    [hasStarted, duration] = [false, 0];
    const delay = again && testOption(node, 'retryDelay');
    if (delay) {
      observer.step(info, 'The wait before a retry', 0);
      await new Promise((resolve) => realSetTimeout(resolve, delay));
    }
  }
}

import { keepPending } from '../assert/pending.ts';
import { type AssertionName, type Message, report } from '../assert/report.ts';
import { requireArgument, requireFunction } from '../matchers/arguments.ts';
import { truly } from '../matchers/custom.ts';
import { isMatcher } from '../matchers/matcher.ts';
import type { Matcher } from '../matchers/types.ts';
import { printValue } from '../print/print-value.ts';
import { currentContext, currentHost, runInContext } from '../scope/context.ts';
import type { DeathChild, ExitStatus, RunningReplay } from '../scope/death-host.ts';
import { FatalFailure } from '../scope/failure.ts';
import { captureSite, describeSite, type Site } from '../scope/site.ts';
import { executorOf, type StepExecutor } from '../suite/step-executor.ts';
import { died } from './exit-status.ts';
import { type ExpectedStderr, stderrMatcher } from './stderr.ts';
import { type ExpectedDeath, judgeReplay } from './verdict.ts';

export type ExpectedStatus = Matcher<ExitStatus> | ((status: ExitStatus) => boolean);

type Statement = () => unknown;

interface Call {
  readonly name: AssertionName;
  readonly message: Message | undefined;
  readonly site: Site;
}

/** An item for each death statement that an attempt at a test has come to. */
const faultsOf = new WeakMap<StepExecutor, (string | null)[]>();

async function die(child: DeathChild, statement: Statement, place: string): Promise<never> {
  child.enter(place);
  try {
    const value = await statement();
    child.survive(value === undefined ? 'returned' : `returned ${printValue(value)}`);
  } catch (error) {
    child.survive(error instanceof FatalFailure ? `failed: ${error.message}` : `threw ${printValue(error)}`);
  }
  return new Promise(() => {});
}

function conclude(call: Call, fault: string | null): boolean {
  // A block or a literal would make a poor subject for the sentence.
  const describe = ([source]: (string | undefined)[]): string =>
    `${source?.replace(/^(async )?\(\) => /, '').replace(/^[{\d'].*/s, '') || 'The statement'} ${fault}`;
  return fault === null || report({ ...call, describe });
}

function awaitDeath(
  { replay, ended, kill }: RunningReplay,
  wanted: ExpectedDeath,
  test: StepExecutor,
  onVerdict: (fault: string | null) => boolean,
): Promise<boolean> {
  const context = currentContext();
  return new Promise((resolve, reject) => {
    let isJudged = false;
    const judge = (killed: boolean): void => {
      if (isJudged) return;
      isJudged = true;
      test.signal.removeEventListener('abort', giveUp);
      kill();
      if (replay.stdout !== '') test.scope.sink.output('stdout', replay.stdout);
      try {
        resolve(runInContext(context, () => onVerdict(judgeReplay(replay, wanted, killed) ?? null)));
      } catch (error) {
        reject(error);
      }
    };
    const giveUp = (): void => judge(true);
    test.signal.addEventListener('abort', giveUp);
    // A test can also be given up without a time-out.
    test.scope.on('verify', giveUp);
    void ended.then(() => judge(false));
  });
}

function check(
  name: AssertionName,
  statement: Statement,
  status: ExpectedStatus,
  stderr: ExpectedStderr | undefined,
  message: Message | undefined,
): Promise<boolean> {
  requireFunction(name, statement);
  const isStatus = typeof status === 'function' || isMatcher(status);
  requireArgument(isStatus, name, 'exitedWithCode(), killedBySignal() or a predicate', status);
  const site = captureSite();
  const wanted: ExpectedDeath = {
    place: describeSite(site),
    status: typeof status === 'function' ? truly(status, 'ends as the predicate wants') : status,
    stderr: stderrMatcher(name, stderr),
  };
  const test = executorOf(currentContext().scope);
  const { death } = currentHost();
  if (!death || test?.scope.kind !== 'test' || test.scope.ended)
    throw new Error(`${name}() needs a running test to replay. Call it in a test's body, set-up or tear-down.`);

  const call = { name, message, site };
  const faults = faultsOf.get(test) ?? [];
  faultsOf.set(test, faults);
  const earlier = [...faults];
  const number = faults.push(null) - 1;
  if (death.role === 'child') {
    if (number === death.earlier.length) return keepPending(die(death, statement, wanted.place));
    // Each other statement has a child of its own. Here it ends as it did there, so that the test takes the same way.
    return keepPending(Promise.resolve().then(() => conclude(call, death.earlier[number] ?? null)));
  }
  const onVerdict = (fault: string | null): boolean => {
    faults[number] = fault;
    return conclude(call, fault);
  };
  return keepPending(awaitDeath(death.start(test.entry.id, earlier), wanted, test, onVerdict));
}

/** Checks, in a child process that replays the test, that `statement` ends the process other than with exit code 0. */
export function expectDeath(statement: () => unknown, stderr?: ExpectedStderr, message?: Message): Promise<boolean> {
  return check('expectDeath', statement, died(), stderr, message);
}

/** Like `expectDeath`, but a failure ends the test. */
export function assertDeath(statement: () => unknown, stderr?: ExpectedStderr, message?: Message): Promise<true> {
  return check('assertDeath', statement, died(), stderr, message) as Promise<true>;
}

/** Like `expectDeath`, for one way of ending: `exitedWithCode(n)` or `killedBySignal(name)`. */
export function expectExit(
  statement: () => unknown,
  status: ExpectedStatus,
  stderr?: ExpectedStderr,
  message?: Message,
): Promise<boolean> {
  return check('expectExit', statement, status, stderr, message);
}

/** Like `expectExit`, but a failure ends the test. */
export function assertExit(
  statement: () => unknown,
  status: ExpectedStatus,
  stderr?: ExpectedStderr,
  message?: Message,
): Promise<true> {
  return check('assertExit', statement, status, stderr, message) as Promise<true>;
}

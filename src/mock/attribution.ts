// Decides which test answers for what a mock finds. A call may come from work that another test, or a suite's hook,
// started: a server, say, or a timer that was left running.

import { type Context, currentContext, perFile, runningScope } from '../scope/context.ts';
import { recordFailure } from '../scope/failure.ts';
import type { Scope } from '../scope/scope.ts';
import { captureSite, locate, type Site } from '../scope/site.ts';
import type { ExpectationState } from './state/expectation-state.ts';
import type { FunctionState } from './state/mock-state.ts';
import type { AnyFunction } from './state/types.ts';

const isLiveTest = (scope: Scope | undefined): boolean => scope?.kind === 'test' && !scope.ended;
const isEndedTest = (scope: Scope | undefined): boolean => scope?.kind === 'test' && scope.ended;

const reporting = perFile(() => ({ depth: 0 }));

/** True while tmock words a report. What that calls, such as a spied `readFileSync`, is not the test's doing. */
export function isReporting(): boolean {
  return reporting().depth > 0;
}

export function whileReporting(work: () => void): void {
  const state = reporting();
  state.depth++;
  try {
    work();
  } finally {
    state.depth--;
  }
}

/** Where a finding goes that is made now, about `expectation` if there is one. */
export function contextFor(expectation?: ExpectationState): Context {
  const caller = currentContext();
  // With `intercept` first, a `captureFailures` around the call wins over one around the `expectCall`.
  if (isLiveTest(caller.scope)) return { intercept: expectation?.context.intercept, ...caller };
  if (expectation && isLiveTest(expectation.scope)) return expectation.context;
  const running = runningScope();
  return running && running !== caller.scope ? { scope: running } : caller;
}

/** The test that had expectations on the function and has ended, if it is that test's work that calls now. */
export function endedTestThatExpected(target: FunctionState): Scope | undefined {
  const { scope } = currentContext();
  return scope?.kind === 'test' && target.verifiedIn.includes(scope) ? scope : undefined;
}

/** The ended test that a call belongs to, when the function has no expectations. */
export function ownerOfLateCall(target: FunctionState): Scope | undefined {
  const { home, user } = target.mock;
  const former = endedTestThatExpected(target);
  if (former && former === user) return former;
  if (isLiveTest(user)) return undefined;
  const { scope } = currentContext();
  if (isEndedTest(home) && home === user) return home;
  return isEndedTest(scope) ? scope : undefined;
}

/** Reports on the line that called `entry`. If none of the user's did, as when a timer calls, on `fallback`. */
function reportAtCaller(message: () => string, entry: AnyFunction, context: Context, fallback: Site | undefined): void {
  const caller = captureSite(entry);
  whileReporting(() => recordFailure(message(), { site: fallback && !locate(caller) ? fallback : caller, context }));
}

export function reportCall(message: () => string, entry: AnyFunction, about?: ExpectationState): void {
  reportAtCaller(message, entry, contextFor(about), about?.site);
}

/** Reports on `scope`, a test that has ended. */
export function reportLateCall(message: () => string, entry: AnyFunction, target: FunctionState, scope: Scope): void {
  reportAtCaller(message, entry, { scope }, target.verifiedIn.at(-1) === scope ? target.lastVerifiedSite : undefined);
}

/** Reports on the line of the `expectCall`, with the traces that were open there. */
export function reportUnsatisfied(expectation: ExpectationState, message: () => string): void {
  expectation.reported = true;
  const caller = currentContext();
  const context = { ...expectation.context, ...(isLiveTest(caller.scope) && caller) };
  whileReporting(() => recordFailure(message(), { site: expectation.site, context }));
}

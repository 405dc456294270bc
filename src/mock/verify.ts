import type { Scope } from '../scope/scope.ts';
import { locate } from '../scope/site.ts';
import { fireDueTimers, MOST_DUE_TIMERS } from '../time/due-timers.ts';
import { TIME_EPSILON } from '../time/duration.ts';
import { installedClock, now } from '../time/timeline.ts';
import { reportUnsatisfied } from './attribution.ts';
import { verifyHeartbeat } from './heartbeat.ts';
import { tooManyTimers } from './messages/timing.ts';
import { unsatisfiedExpectation } from './messages/unsatisfied.ts';
import type { ExpectationState } from './state/expectation-state.ts';
import { type FunctionState, functionsOf, requireMockState } from './state/mock-state.ts';
import { awaitTimed, wakeWatchers } from './watch.ts';

/** The expectations that a test, suite or file has declared. */
interface ScopeExpectations {
  readonly expectations: ExpectationState[];
  awaitsTimed: boolean;
  firesTimers: boolean;
}

const declaredIn = new Map<Scope, ScopeExpectations>();

/** Has the expectation verified when its scope ends. */
export function verifyAtScopeEnd(expectation: ExpectationState): void {
  const { scope } = expectation;
  const declared = declaredIn.get(scope);
  if (declared) {
    declared.expectations.push(expectation);
    return;
  }
  const expectations = [expectation];
  declaredIn.set(scope, { expectations, awaitsTimed: false, firesTimers: false });
  scope.on('verify', () => {
    declaredIn.delete(scope);
    for (const { target, cleared, site } of expectations) {
      if (cleared) continue;
      if (target.verifiedIn.at(-1) !== scope) target.verifiedIn.push(scope);
      target.lastVerifiedSite = site;
    }
    verify(expectations);
  });
}

/** Makes the end of the body wait for the scope's timed expectations. */
export function awaitAtBodyEnd(scope: Scope): void {
  const declared = declaredIn.get(scope);
  if (!declared || declared.awaitsTimed) return;
  declared.awaitsTimed = true;
  scope.on('bodyEnd', () =>
    awaitTimed(declared.expectations).finally(() => {
      declared.awaitsTimed = false;
    }),
  );
  if (!declared.firesTimers) scope.on('tearDownEnd', () => runOutWindows(scope, declared.expectations));
  declared.firesTimers = true;
}

/** On the real clock a timer that is left set fires, and its call is caught. A fake one would just be dropped. */
async function runOutWindows(scope: Scope, expectations: readonly ExpectationState[]): Promise<void> {
  if (!installedClock()) return;
  const live = expectations.filter(isLive);
  const running = live.filter(({ blockers }) => blockers === 0);
  const end = running.reduce((last, { window }) => Math.max(last, window?.lastInstant ?? last), -Infinity);
  if (end < now() - TIME_EPSILON) return;
  // These timers may fail the test, but not rescue it: on the real clock their calls would come too late.
  for (const expectation of live) checkMet(expectation);
  const failures = scope.failures.length;
  const goOn = (): boolean => scope.failures.length === failures;
  if (!(await fireDueTimers('the wait for timers inside windows', end, goOn)))
    scope.sink.notice(
      'warning',
      tooManyTimers(MOST_DUE_TIMERS),
      locate(running.find(({ window }) => window?.lastInstant === end)?.site),
    );
}

/** Reports it, once, if it is below its lower bound or has gone silent. */
function checkMet(expectation: ExpectationState): boolean {
  if (expectation.until) verifyHeartbeat(expectation, now());
  if (!expectation.isSatisfied && !expectation.reported) {
    const at = now();
    reportUnsatisfied(expectation, () => unsatisfiedExpectation(expectation, at));
  }
  return expectation.isSatisfied && !expectation.window?.breached;
}

/** Reports those below their lower bound, takes them all off their functions, and says whether all were met. */
function verify(expectations: readonly ExpectationState[]): boolean {
  let met = true;
  for (const expectation of expectations) if (!expectation.cleared && !checkMet(expectation)) met = false;
  for (const expectation of expectations) {
    expectation.cleared = true;
    expectation.unwatchedPromises = undefined;
  }
  for (const { target, callsBefore } of expectations) {
    if (target.expectations.every(isLive)) continue;
    target.expectations = target.expectations.filter(isLive);
    target.candidates = target.candidates.filter(isLive);
    target.calls.releaseTakers(callsBefore);
  }
  return met;
}

const isLive = (expectation: ExpectationState): boolean => !expectation.cleared;

function verifyNow(functions: FunctionState[]): boolean {
  const met = verify(functions.flatMap(({ expectations }) => expectations).sort((a, b) => a.number - b.number));
  wakeWatchers();
  return met;
}

/** Verifies a mock or a mock function now, and removes its expectations. */
export function verifyAndClearExpectations(mock: object): boolean {
  const state = requireMockState('verifyAndClearExpectations()', mock);
  return verifyNow(functionsOf(state));
}

/** Like `verifyAndClearExpectations`, and also removes what `onCall` and `delegate` set. */
export function verifyAndClear(mock: object): boolean {
  const state = requireMockState('verifyAndClear()', mock);
  const functions = functionsOf(state);
  for (const each of functions) each.defaults = [];
  for (const each of [state, ...functions]) each.fallback &&= { makeValue: each.fallback.makeValue };
  return verifyNow(functions);
}

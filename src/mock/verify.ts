import type { Scope } from '../scope/scope.ts';
import { now } from '../time/timeline.ts';
import { reportUnsatisfied } from './attribution.ts';
import { unsatisfiedExpectation } from './messages/unsatisfied.ts';
import type { ExpectationState } from './state/expectation-state.ts';
import { FunctionState, requireMockState } from './state/mock-state.ts';
import { awaitTimed, wakeWatchers } from './watch.ts';

/** The expectations that a test, suite or file has declared. */
interface Ledger {
  readonly expectations: ExpectationState[];
  awaitsTimed: boolean;
}

const ledgers = new Map<Scope, Ledger>();

/** Has the expectation verified when its scope ends. */
export function verifyAtScopeEnd(expectation: ExpectationState): void {
  const { scope } = expectation;
  const ledger = ledgers.get(scope);
  if (ledger) {
    ledger.expectations.push(expectation);
    return;
  }
  const expectations = [expectation];
  ledgers.set(scope, { expectations, awaitsTimed: false });
  scope.on('verify', () => {
    ledgers.delete(scope);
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
  const ledger = ledgers.get(scope);
  if (!ledger || ledger.awaitsTimed) return;
  ledger.awaitsTimed = true;
  scope.on('bodyEnd', () =>
    awaitTimed(ledger.expectations).finally(() => {
      ledger.awaitsTimed = false;
    }),
  );
}

/** Reports those below their lower bound, takes them all off their functions, and says whether all were met. */
function verify(expectations: readonly ExpectationState[]): boolean {
  let met = true;
  for (const expectation of expectations) {
    if (expectation.cleared) continue;
    if (!expectation.isSatisfied || expectation.window?.breached) met = false;
    if (!expectation.isSatisfied && !expectation.reported) {
      const at = now();
      reportUnsatisfied(expectation, () => unsatisfiedExpectation(expectation, at));
    }
  }
  for (const expectation of expectations) expectation.cleared = true;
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
  return verifyNow(state instanceof FunctionState ? [state] : state.functions);
}

/** Like `verifyAndClearExpectations`, and also removes what `onCall` and `delegate` set. */
export function verifyAndClear(mock: object): boolean {
  const state = requireMockState('verifyAndClear()', mock);
  const functions = state instanceof FunctionState ? [state] : state.functions;
  for (const each of functions) each.defaults = [];
  for (const each of [state, ...functions]) each.fallback &&= { makeValue: each.fallback.makeValue };
  return verifyNow(functions);
}

// What a call does when no expectation gives it an action.
import { refuseFactoryAsCallback } from '../matchers/factories.ts';
import { printValue } from '../print/print-value.ts';
import { currentScope } from '../scope/context.ts';
import { recordFailure } from '../scope/failure.ts';
import { liveOwner } from '../scope/owner.ts';
import { captureSite } from '../scope/site.ts';
import { checkAction } from './actions.ts';
import { whileReporting } from './attribution.ts';
import { defaultWithoutAction } from './messages/unsatisfied.ts';
import { DO_DEFAULT } from './perform.ts';
import { ArgumentPattern } from './state/argument-pattern.ts';
import {
  type Fallback,
  FunctionState,
  type MockState,
  requireFunctionState,
  requireMockState,
} from './state/mock-state.ts';
import type { AnyFunction, DefaultClause, Mockable, Signatures } from './state/types.ts';

/** The caller and, in case that is a helper, its caller. */
const SITE_DEPTH = 2;

/** What can stand in for `T`: some of its members and, for a deep mock, some of theirs. */
type Fake<T> = T extends Mockable ? T : { [Key in keyof T]?: T[Key] | Fake<T[Key]> };

/** On a mock that outlives the test, what the test sets must not reach the next one. */
function undoWithTest(caller: string, mock: MockState, undo: () => void): void {
  const scope = liveOwner(caller);
  mock.user = scope;
  if (scope !== mock.home) scope.on('restore', undo);
}

/** Sets a default action. The newest one that matches a call wins. */
export function onCall<F extends Mockable>(fn: F | undefined): DefaultClause<Signatures<F>>;
export function onCall(fn: unknown): unknown {
  const target = requireFunctionState('onCall()', fn);
  const pattern = new ArgumentPattern();
  const site = captureSite(onCall, SITE_DEPTH);
  let finished = false;
  // The error of a clause says it all.
  let misused = false;
  const apply = (clause: () => void): void => {
    try {
      clause();
    } catch (misuse) {
      misused = true;
      throw misuse;
    }
  };
  currentScope()?.on('verify', () => {
    if (!finished && !misused)
      whileReporting(() => recordFailure(defaultWithoutAction(target.name, pattern), { site }));
  });
  return {
    with(...matchers: unknown[]) {
      apply(() => pattern.setEach(matchers));
      return this;
    },
    withArgs(matcher: unknown) {
      apply(() => pattern.setWhole(matcher));
      return this;
    },
    willByDefault(action: unknown) {
      if (finished) throw new Error('.willByDefault() may be given only once.');
      finished = true;
      checkAction('.willByDefault()', action);
      if (action === DO_DEFAULT) throw new TypeError('doDefault() cannot be the default action.');
      const entry = { pattern, action };
      undoWithTest('onCall()', target.mock, () => {
        target.defaults = target.defaults.filter((other) => other !== entry);
      });
      target.defaults.push(entry);
    },
  };
}

function setFallback(caller: string, state: MockState | FunctionState, change: Fallback): void {
  const before = state.fallback;
  undoWithTest(caller, state instanceof FunctionState ? state.mock : state, () => {
    state.fallback = before;
  });
  state.fallback = { ...before, ...change };
}

/** Sends the calls that no `onCall` matches to a fake or a real object, or for a mock function to a function. */
export function delegate<T extends object>(
  mock: T,
  target: NoInfer<Fake<T> | (T extends Mockable ? never : Partial<T>)>,
): void {
  const state = requireMockState('delegate()', mock);
  const needsFunction = state instanceof FunctionState && !state.members;
  const kind = needsFunction ? 'a function' : 'an object';
  refuseFactoryAsCallback(target);
  if (needsFunction ? typeof target !== 'function' : Object(target) !== target)
    throw new TypeError(`delegate() needs ${kind} to send the calls of ${state.name} to, not ${printValue(target)}.`);
  if (Object.is(target, mock)) throw new TypeError(`delegate() cannot send the calls of ${state.name} to itself.`);
  setFallback('delegate()', state, { delegate: target });
}

/** Sets what a mock, or one mock function, returns in place of `undefined`. */
export function setDefaultValue<T extends object>(
  mock: T,
  makeValue: () => NoInfer<T extends AnyFunction ? Signatures<T>[number][1] : unknown>,
): void {
  const state = requireMockState('setDefaultValue()', mock);
  if (typeof makeValue !== 'function')
    throw new TypeError(`setDefaultValue() needs a function that makes the value, not ${printValue(makeValue)}.`);
  refuseFactoryAsCallback(makeValue);
  setFallback('setDefaultValue()', state, { makeValue });
}

// What a call does: gMock's rules, in their order.

import { currentGate, currentHost, currentScope, runInContext, runningScope } from '../scope/context.ts';
import { now } from '../time/timeline.ts';
import {
  contextFor,
  endedTestThatExpected,
  isReporting,
  ownerOfLateCall,
  reportCall,
  reportLateCall,
} from './attribution.ts';
import { endHeartbeats } from './heartbeat.ts';
import { actionsRanOut, callTrace, excessCall, lateCall, unexpectedCall, uninterestingCall } from './messages/calls.ts';
import { mistimedCall } from './messages/timing.ts';
import { notifyAtCall, warnUninteresting } from './notices.ts';
import { type Invocation, performAction, performDefault, performFallback } from './perform.ts';
import { answerAndWatch, keepIfPromise } from './settling.ts';
import type { Call, ExpectationState } from './state/expectation-state.ts';
import { type FunctionState, registerMock } from './state/mock-state.ts';
import { retire, retirePrerequisites, updateReadiness } from './state/order.ts';
import type { Action, AnyFunction } from './state/types.ts';
import { wakeWatchers } from './watch.ts';

export function createMockFunction(target: FunctionState): AnyFunction {
  function mockFunction(this: unknown, ...args: unknown[]): unknown {
    const newTarget = new.target as AnyFunction | undefined;
    return dispatch({ target, self: this, args, newTarget, refused: false, gate: undefined }, mockFunction);
  }
  registerMock(mockFunction, target);
  return mockFunction;
}

/** `entry` is the function that the user called: stacks start above it. */
function dispatch(invocation: Invocation, entry: AnyFunction): unknown {
  const { target, args } = invocation;
  if (isReporting() || (target.judging && target.real)) return target.real && performFallback(invocation);
  let action: Action | undefined;
  let call: Call;
  target.judging = true;
  try {
    call = target.calls.add(args, now());
    action = judge(invocation, call, entry);
    target.calls.keepArguments(call, call.takenBy?.pattern.literals);
    if (currentHost().mockVerbose === 'info') notifyAtCall('info', () => callTrace(target, call), entry);
  } finally {
    target.judging = false;
  }
  if (!invocation.newTarget) invocation.gate = currentGate();
  const { takenBy } = call;
  if (!takenBy) return performDefault(invocation);
  if (takenBy.settleDependents) return answerAndWatch(takenBy, () => answer(invocation, action, takenBy));
  const result = answer(invocation, action, takenBy);
  keepIfPromise(takenBy, result);
  return result;
}

function answer(invocation: Invocation, action: Action | undefined, takenBy: ExpectationState): unknown {
  if (!action) return performDefault(invocation);
  if (currentScope() === runningScope()) return performAction(action, invocation);
  // An assertion in the action is the running test's business, whoever started the caller.
  return runInContext(contextFor(takenBy), () => performAction(action, invocation));
}

/** Gives the action to run, or undefined for the default one. */
function judge(invocation: Invocation, call: Call, entry: AnyFunction): Action | undefined {
  const { target } = invocation;
  if (target.expectations.length === 0) return void judgeUninteresting(invocation, call, entry);
  const { candidates } = target;
  for (let index = candidates.length - 1; index >= 0; index--) {
    const expectation = candidates[index];
    if (!expectation?.pattern.matches(call.args)) continue;
    invocation.refused = expectation.isSaturated;
    return take(expectation, call, entry, invocation.refused);
  }
  invocation.refused = true;
  const former = endedTestThatExpected(target);
  if (former) reportLateCall(() => lateCall('Unexpected', target, call), entry, target, former);
  else reportCall(() => unexpectedCall(target, call), entry, target.expectations.at(-1));
  return undefined;
}

function judgeUninteresting(invocation: Invocation, call: Call, entry: AnyFunction): void {
  const { target } = invocation;
  if (target.strictness === 'nice' && target.verifiedIn.length === 0) return;
  const late = ownerOfLateCall(target);
  invocation.refused = late !== undefined && target.verifiedIn.includes(late);
  if (late && invocation.refused) reportLateCall(() => lateCall('Unexpected', target, call), entry, target, late);
  else if (target.strictness === 'naggy') warnUninteresting(late ?? contextFor().scope, target, call, entry);
  else if (target.strictness === 'nice') return;
  else if (late) reportLateCall(() => lateCall('Uninteresting', target, call), entry, target, late);
  else reportCall(() => uninterestingCall(target, call), entry);
}

function take(expectation: ExpectationState, call: Call, entry: AnyFunction, excess: boolean): Action | undefined {
  const { window, isSatisfied: wasSatisfied } = expectation;
  const breach = excess ? undefined : window?.judge(call.at);
  expectation.target.calls.assign(call, expectation);
  if (expectation.heartbeats && !wasSatisfied && expectation.cardinality.isSatisfiedBy(expectation.count + 1))
    endHeartbeats(expectation, call.at);
  expectation.count++;
  expectation.lastCallAt = call.at;
  updateReadiness(expectation);
  wakeWatchers();
  if (excess) {
    expectation.reported = true;
    reportCall(() => excessCall(expectation, call), entry, expectation);
    return undefined;
  }
  retirePrerequisites(expectation);
  if (expectation.retiresOnSaturation && expectation.isSaturated) retire(expectation, expectation);
  if (window && breach) {
    const missed = breach.kind === 'late' && !wasSatisfied;
    window.breached = true;
    window.missed ||= missed;
    expectation.reported ||= missed;
    reportCall(() => mistimedCall(expectation, call, breach, missed), entry, expectation);
  }
  const { onceActions, count, repeatedAction } = expectation;
  if (count > 1 && count === onceActions.length + 1 && !repeatedAction && currentHost().mockVerbose !== 'error')
    notifyAtCall('warning', () => actionsRanOut(expectation), entry);
  return onceActions[count - 1] ?? repeatedAction;
}

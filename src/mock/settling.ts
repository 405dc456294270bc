// Follows the promises that calls return, for `.afterSettled`. Only those that it waits for are touched, because a
// handler on a promise hides a rejection that the code under test ignores.
import { inspect, types } from 'node:util';
import { isPlainPromise, isThenable } from '../assert/thenable.ts';
import { now } from '../time/timeline.ts';
import type { ExpectationState } from './state/expectation-state.ts';
import { addPrerequisite, addSettleDependent, markSettled, markUnsettled } from './state/order.ts';
import { wakeWatchers } from './watch.ts';

function settle(expectation: ExpectationState): void {
  markSettled(expectation, now());
  wakeWatchers();
}

function watch(expectation: ExpectationState, promise: PromiseLike<unknown>): void {
  const settled = (): void => settle(expectation);
  // Through the promise's own `then` if it is a native one, so that this runs before the caller's `await` ends.
  (types.isPromise(promise) ? promise : Promise.resolve(promise)).then(settled, settled);
}

/** A promise tells its state only later. `inspect` is the one way to know it now. */
function mayBePending(promise: PromiseLike<unknown>): boolean {
  if (!types.isPromise(promise)) return true;
  return /^[^{]*\{\s*<pending>/.test(inspect(promise, { depth: 0, customInspect: false, colors: false }));
}

/** Has `expectation` come after `prerequisite`, and after the promises of its calls, past ones too. */
export function addSettledPrerequisite(expectation: ExpectationState, prerequisite: ExpectationState): void {
  addPrerequisite(expectation, prerequisite);
  for (const promise of prerequisite.unwatchedPromises?.splice(0) ?? []) {
    if (!mayBePending(promise)) prerequisite.settledAt = now();
    else {
      markUnsettled(prerequisite);
      watch(prerequisite, promise);
    }
  }
  addSettleDependent(prerequisite, expectation);
}

/** Keeps the result of a call that no `.afterSettled` waits for yet. */
export function keepIfPromise(expectation: ExpectationState, result: unknown): void {
  if (!isPromiseLike(result)) return;
  expectation.unwatchedPromises ??= [];
  expectation.unwatchedPromises.push(result);
}

function isPromiseLike(result: unknown): result is PromiseLike<unknown> {
  try {
    return typeof result === 'object' && isThenable(result);
  } catch {
    // A strict proxy may refuse to be asked.
    return false;
  }
}

/** Gives the outcome of a call that counts as unsettled from now until its result has settled. */
export function answerAndWatch(expectation: ExpectationState, answer: () => unknown): unknown {
  markUnsettled(expectation);
  let result: unknown;
  try {
    result = answer();
  } finally {
    if (!isPromiseLike(result)) settle(expectation);
  }
  if (!isPromiseLike(result)) return result;
  if (!isPlainPromise(result)) {
    watch(expectation, result);
    return result;
  }
  // The caller gets a new promise, whose rejection is unhandled if the caller ignores it.
  return result.then(
    (value) => {
      settle(expectation);
      return value;
    },
    (error) => {
      settle(expectation);
      throw error;
    },
  );
}

import { printValue } from '../print/print-value.ts';
import { liveOwner } from '../scope/owner.ts';
import type { Scope } from '../scope/scope.ts';
import type { ExpectationState } from './expectation-state.ts';
import { addPrerequisite } from './order.ts';
import type { Sequence } from './types.ts';

export class SequenceState implements Sequence {
  #last: ExpectationState | undefined;

  constructor(readonly name: string | undefined) {}

  append(expectation: ExpectationState): void {
    const last = this.#last;
    // A sequence that several tests share starts afresh in each.
    if (last && last !== expectation && !last.scope.ended) addPrerequisite(expectation, last, this.name);
    this.#last = expectation;
  }
}

/** Expectations that join a sequence must be met in the order they joined. */
export function sequence(name?: string): Sequence {
  return new SequenceState(name);
}

let implicit: { sequence: SequenceState; scope: Scope } | undefined;

/** The sequence of the `inSequence` block that `scope` is in, if it is in one. */
export function implicitSequence(scope: Scope): SequenceState | undefined {
  return implicit?.scope === scope ? implicit.sequence : undefined;
}

/** Chains every expectation that is declared while `declare` runs. If it is async, await the result. */
export function inSequence<Result>(declare: () => Result): Result {
  if (typeof declare !== 'function')
    throw new TypeError(`inSequence() needs a function that declares expectations, not ${printValue(declare)}.`);
  const scope = liveOwner('inSequence()');
  if (implicitSequence(scope)) return declare();
  const block = { sequence: new SequenceState(undefined), scope };
  const close = (): void => {
    if (implicit === block) implicit = undefined;
  };
  implicit = block;
  let result: Result | undefined;
  try {
    result = declare();
  } finally {
    if (!(result instanceof Promise)) close();
  }
  if (!(result instanceof Promise)) return result;
  scope.on('restore', close);
  return result.finally(close) as Result;
}

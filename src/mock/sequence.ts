import { printValue } from '../print/print-value.ts';
import { liveOwner } from '../scope/owner.ts';
import { perScope } from '../scope/per-scope.ts';
import type { Scope } from '../scope/scope.ts';
import type { ExpectationState } from './state/expectation-state.ts';
import { addPrerequisite } from './state/order.ts';
import type { Sequence } from './state/types.ts';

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

const openBlock = perScope((): { sequence?: SequenceState } => ({ sequence: undefined }));

/** The sequence of the `inSequence` block that `scope` is in, if it is in one. */
export function implicitSequence(scope: Scope): SequenceState | undefined {
  return openBlock(scope).sequence;
}

/** Chains every expectation that is declared while `declare` runs. If it is async, await the result. */
export function inSequence<Result>(declare: () => Result): Result {
  if (typeof declare !== 'function')
    throw new TypeError(`inSequence() needs a function that declares expectations, not ${printValue(declare)}.`);
  const scope = liveOwner('inSequence()');
  const block = openBlock(scope);
  if (block.sequence) return declare();
  block.sequence = new SequenceState(undefined);
  const close = (): void => {
    block.sequence = undefined;
  };
  let result: Result | undefined;
  try {
    result = declare();
  } finally {
    if (!(result instanceof Promise)) close();
  }
  if (!(result instanceof Promise)) return result;
  return result.finally(close) as Result;
}

import { markFactories, refuseFactoryAsCallback } from '../matchers/factories.ts';
import { requireItems } from '../matchers/items.ts';
import { printValue } from '../print/print-value.ts';
import { DO_DEFAULT } from './perform.ts';
import type { Action } from './state/types.ts';

type ParametersOf<F> =
  NonNullable<F> extends (...args: infer Args) => unknown ? Args : unknown extends F ? unknown[] : never;
/** `NoInfer` for an argument list. With `NoInfer` itself, an action could not leave out parameters. */
type Given<Args> = [Args][Args extends unknown ? 0 : never];
type ResultOf<F> = NonNullable<F> extends (...args: never) => infer Result ? Result : never;
type Picked<Args extends unknown[], Indexes extends readonly number[]> = {
  -readonly [Place in keyof Indexes]: Args[Indexes[Place]];
};

export function checkAction(caller: string, action: unknown): asserts action is Action {
  refuseFactoryAsCallback(action);
  if (typeof action === 'function') return;
  throw new TypeError(
    `${caller} needs an action, not ${printValue(action)}. To give a value, use returns(value) or resolves(value).`,
  );
}

function checkIndex(caller: string, index: number): void {
  if (!Number.isInteger(index) || index < 0)
    throw new RangeError(`${caller} needs an argument's position, from 0, not ${printValue(index)}.`);
}

/** Gives the value. */
export function returns(): () => undefined;
export function returns<Result>(value: Result): () => Result;
export function returns(value?: unknown): () => unknown {
  return () => value;
}

/** Gives a promise of the value. */
export function resolves(): () => Promise<undefined>;
export function resolves<Result>(value: Result | PromiseLike<Result>): () => Promise<Result>;
export function resolves(value?: unknown): () => Promise<unknown> {
  return () => Promise.resolve(value);
}

/** Gives the values in turn, and after the last starts again. */
export function returnsRoundRobin<Result>(values: Iterable<Result>): () => Result {
  const items = requireItems('returnsRoundRobin', values) as Result[];
  if (items.length === 0) throw new RangeError('returnsRoundRobin() needs at least one value.');
  let turn = 0;
  return () => items[turn++ % items.length] as Result;
}

/** Gives a rejected promise. It is made at the call, so an action that never runs rejects nothing. */
export function rejects(error: unknown): () => Promise<never> {
  return () => Promise.reject(error);
}

/** Throws the error. */
export function throws(error: unknown): () => never {
  return () => {
    throw error;
  };
}

/** Gives the argument at `index`. */
export function returnsArg<Args extends unknown[], Index extends number>(index: Index): Action<Args, Args[Index]> {
  checkIndex('returnsArg()', index);
  return (...args) => args[index];
}

/** Gives a new instance at each call. */
export function returnsNew<Args extends unknown[], Instance>(
  type: new (...args: Args) => Instance,
  ...args: NoInfer<Args>
): () => Instance {
  if (typeof type !== 'function') throw new TypeError(`returnsNew() needs a class, not ${printValue(type)}.`);
  return () => new type(...args);
}

/** Runs each action in turn, and gives the last one's result. It awaits none of them. */
export function doAll<Args extends unknown[], Result>(
  ...actions: [...Action<Given<Args>>[], Action<Given<Args>, Result>]
): Action<Args, Result> {
  if (actions.length < 1) throw new TypeError('doAll() needs at least one action.');
  for (const action of actions) checkAction('doAll()', action);
  return function (this: unknown, ...args) {
    let result: unknown;
    for (const action of actions) result = action.apply(this, args);
    return result as Result;
  };
}

/** Does what the call would have done with no action of its expectation's. */
export function doDefault(): () => never {
  return DO_DEFAULT as () => never;
}

/** Calls the argument at `index` with `args`, and gives its result. */
export function invokeArgument<Args extends unknown[], Index extends number>(
  index: Index,
  ...args: NoInfer<ParametersOf<Args[Index]>>
): Action<Args, ResultOf<Args[Index]>> {
  checkIndex('invokeArgument()', index);
  return (...received) => {
    const callback = received[index];
    if (typeof callback === 'function') return callback(...args);
    throw new TypeError(`invokeArgument(${index}) needs a function at that position, not ${printValue(callback)}.`);
  };
}

/** Sets `box.value` to the argument at `index`: the object itself, not a copy. */
export function saveArg<Args extends unknown[], Index extends number, Value>(
  index: Index,
  box: { value?: Value } & NoInfer<unknown extends Args[Index] ? unknown : Args[Index] extends Value ? unknown : never>,
): Action<Args, undefined> {
  checkIndex('saveArg()', index);
  if (Object(box) !== box) throw new TypeError(`saveArg() needs an object to set "value" on, not ${printValue(box)}.`);
  return (...args) => {
    box.value = args[index] as Value;
    return undefined;
  };
}

/** Copies `fields` onto the argument at `index`, as a function with an output parameter would. */
export function assignArg<Args extends unknown[], Index extends number>(
  index: Index,
  fields: NoInfer<Partial<NonNullable<Args[Index]>>>,
): Action<Args, undefined> {
  checkIndex('assignArg()', index);
  return (...args) => {
    const target = args[index];
    if (Object(target) !== target)
      throw new TypeError(`assignArg(${index}) needs an object at that position, not ${printValue(target)}.`);
    Object.assign(target as object, fields);
    return undefined;
  };
}

/** Runs `action` with only the arguments at these positions. */
export function withArgs<Args extends unknown[], const Indexes extends readonly number[], Result>(
  indexes: Indexes,
  action: (...args: Given<Picked<Args, Indexes>>) => Result,
): Action<Args, Result> {
  if (!Array.isArray(indexes))
    throw new TypeError(`withArgs() needs an array of positions, such as [0, 2], not ${printValue(indexes)}.`);
  for (const index of indexes) checkIndex('withArgs()', index);
  checkAction('withArgs()', action);
  return function (this: unknown, ...args) {
    const picked = indexes.map((index) => args[index]);
    return Reflect.apply(action, this, picked) as Result;
  };
}

/** Runs the action, and gives `undefined`. */
export function ignoreResult<Args extends unknown[]>(action: Action<Given<Args>>): Action<Args, undefined> {
  checkAction('ignoreResult()', action);
  return function (this: unknown, ...args) {
    action.apply(this, args);
    return undefined;
  };
}

markFactories('an action', { returns, returnsArg, returnsNew, returnsRoundRobin, resolves, rejects, throws });
markFactories('an action', { doAll, doDefault, ignoreResult, invokeArgument, saveArg, assignArg, withArgs });

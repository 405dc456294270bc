import { printValue } from '../print/print-value.ts';
import { currentHost } from '../scope/context.ts';
import type { Strictness } from '../scope/host.ts';
import { findProperty } from '../scope/replace-property.ts';
import { createMockFunction } from './dispatch.ts';
import { MockObject } from './mock-object.ts';
import { FunctionState, MockState, requireFunctionState } from './state/mock-state.ts';
import type { AnyConstructor, AnyFunction, ArgumentsOf, Mockable, Signatures } from './state/types.ts';

/** `properties` are plain values of the mock. Everything else that is read from it is a mock function. */
export interface MockFactory {
  <T extends object>(type: abstract new (...args: never) => T, properties?: NoInfer<Partial<T>>): T;
  <T extends object>(type: { readonly prototype: T; readonly name: string }, properties?: NoInfer<Partial<T>>): T;
  <T extends object>(name?: string, properties?: NoInfer<Partial<T>>): T;
  <T extends object>(properties: NoInfer<Partial<T>>): T;
}

export interface MockFnOptions {
  /** What a call without an expectation does: nothing, a warning, or a failure. */
  strictness?: Strictness;
}

function mockOf(name: string, strictness: Strictness, prototype: object, properties: object): object {
  const fields: object = Object.create(prototype);
  const { proxy } = new MockObject(name, strictness, fields, prototype);
  for (const key of Reflect.ownKeys(properties))
    Object.defineProperty(fields, key, { ...findProperty(properties, key), configurable: true });
  return proxy;
}

/** The strictness that `options` ask for, or the default one. */
export function strictnessOf(caller: string, options: MockFnOptions | undefined): Strictness {
  const strictness = options?.strictness ?? currentHost().defaultStrictness;
  if (strictness === 'naggy' || strictness === 'nice' || strictness === 'strict') return strictness;
  throw new TypeError(`The strictness of ${caller} is 'nice', 'naggy' or 'strict', not ${printValue(strictness)}.`);
}

function createMock(caller: string, strictness: Strictness, first: unknown, second: unknown): object {
  const [source, properties = {}] = typeof first === 'object' ? [undefined, first] : [first, second];
  if (typeof properties !== 'object' || properties === null)
    throw new TypeError(`${caller} needs its properties as an object, not ${printValue(properties)}.`);
  if (source === undefined || typeof source === 'string')
    return mockOf(source || 'mock', strictness, Object.prototype, properties);
  if (typeof source === 'function' && source.prototype)
    return mockOf(source.name || 'mock', strictness, source.prototype, properties);
  throw new TypeError(
    `${caller} needs a name or a class, not ${printValue(source)}. To mock a function, use mockFn().`,
  );
}

function factory(caller: string, strictness?: Strictness): MockFactory {
  const create = (first?: unknown, second?: unknown): object =>
    createMock(caller, strictness ?? currentHost().defaultStrictness, first, second);
  return create as MockFactory;
}

/** A mock of an interface or a class. A call of a method that has no expectation gives a warning. */
export const mock: MockFactory = factory('mock()');
/** Like `mock`, but a call of a method that has no expectation is fine. */
export const niceMock: MockFactory = factory('niceMock()', 'nice');
/** Like `mock`, but a call of a method that has no expectation fails the test. */
export const strictMock: MockFactory = factory('strictMock()', 'strict');

/** One mock function, for callbacks and check points. */
export function mockFn<F extends AnyFunction | AnyConstructor = (...args: unknown[]) => unknown>(
  name?: string,
  options?: MockFnOptions,
): F {
  if (name !== undefined && typeof name !== 'string')
    throw new TypeError(
      `mockFn() needs a name, not ${printValue(name)}. To give it a body, use delegate() or onCall().`,
    );
  const state = new MockState(name || 'mockFn', strictnessOf('mockFn()', options));
  return createMockFunction(new FunctionState(state, state.name)) as F;
}

/** The argument lists of the calls so far, as they were at each call. */
export function calls<F extends Mockable>(fn: F | undefined): ArgumentsOf<Signatures<F>>[] {
  return requireFunctionState('calls()', fn)
    .calls.from(0)
    .map(({ args }) => args) as ArgumentsOf<Signatures<F>>[];
}

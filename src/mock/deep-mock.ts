import { isList, tagOf } from '../print/object-state.ts';
import { printValue } from '../print/print-value.ts';
import { createMockFunction } from './dispatch.ts';
import { type MockFnOptions, strictnessOf } from './mock.ts';
import { MockObject, memberName } from './mock-object.ts';
import { FunctionState, MockState } from './state/mock-state.ts';
import type { AnyFunction } from './state/types.ts';

/** `strictness` holds for every part of the mock. */
export type DeepMockOptions = MockFnOptions;

/** The members of one part. Types are gone at run time, so each part is a function and has members too. */
class PartMembers extends MockObject {
  protected override createMember(key: string | symbol): AnyFunction {
    // `db.find.bind(db)` and a client's own `rpc.call(…)` look the same, so these are both until they are given an action.
    if (key === 'call' || key === 'apply' || key === 'bind')
      return createPart(this.createBuiltIn(key, Function.prototype[key]));
    return createPart(new FunctionState(this, memberName(this.name, key), key));
  }

  protected override isData(member: unknown): boolean {
    if (typeof member !== 'object' || member === null) return typeof member !== 'function';
    return isList(member) || BUILT_IN_DATA.has(tagOf(member));
  }
}

const BUILT_IN_DATA = new Set(['Date', 'Error', 'Map', 'Promise', 'RegExp', 'Set', 'URL']);

/** A function's own `name` and `length` are read-only, and a client may have members of these names. */
const PART_PROTOTYPE: object = Object.create(Function.prototype, {
  name: { writable: true },
  length: { writable: true },
});

function createPart(state: FunctionState): AnyFunction {
  const fn = createMockFunction(state);
  Object.setPrototypeOf(fn, PART_PROTOTYPE);
  Reflect.deleteProperty(fn, 'name');
  Reflect.deleteProperty(fn, 'length');
  const members = new PartMembers(state.name, state.mock.strictness, fn, Object.prototype, state);
  state.members = members;
  return members.proxy as AnyFunction;
}

/** A mock whose members are mocks too, at any depth, as in `db.user.find`. */
export function deepMock<T extends object>(name?: string, options?: DeepMockOptions): T {
  if (name !== undefined && typeof name !== 'string')
    throw new TypeError(
      `deepMock() needs a name, not ${printValue(name)}. Give the type as in deepMock<Client>('client').`,
    );
  const unknown = Object.keys(options ?? {}).find((key) => key !== 'strictness');
  if (unknown !== undefined)
    throw new TypeError(
      `deepMock() takes only { strictness } as its options, not ${printValue(options)}. To give it a plain value, assign that.`,
    );
  const root = new MockState(name || 'deepMock', strictnessOf('deepMock()', options));
  return createPart(new FunctionState(root, root.name)) as T;
}

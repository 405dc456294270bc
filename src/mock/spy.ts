import { classNameOf } from '../print/object-state.ts';
import { printValue } from '../print/print-value.ts';
import { currentHost } from '../scope/context.ts';
import { liveOwner } from '../scope/owner.ts';
import { findProperty, replaceProperty } from '../scope/replace-property.ts';
import { createMockFunction } from './dispatch.ts';
import { MockObject, memberName } from './mock-object.ts';
import { FunctionState, MockState, stateOf } from './state/mock-state.ts';
import type { AnyConstructor, AnyFunction } from './state/types.ts';

type MethodKey<T> = {
  [Key in keyof T]-?: NonNullable<T[Key]> extends AnyFunction | AnyConstructor ? Key : never;
}[keyof T];
type Spied<F> = F extends AnyFunction
  ? F
  : F extends abstract new (
        ...args: infer Args
      ) => infer Instance
    ? (...args: Args) => Instance
    : never;

function nameOf(object: object, key: PropertyKey): string {
  const owner = typeof object === 'function' ? object.name : classNameOf(object);
  return owner && owner !== 'Object' && owner !== 'Module' ? memberName(owner, key) : String(key);
}

function checkObject(caller: string, object: unknown): void {
  if (Object(object) !== object) throw new TypeError(`${caller} needs an object, not ${printValue(object)}.`);
}

function standIn(name: string, real: AnyFunction): AnyFunction {
  const state = new FunctionState(new MockState(name, 'nice'), name);
  state.real = real;
  state.isSpy = true;
  const fn = createMockFunction(state);
  // Code may look at a function's length, its statics or, for a class, its prototype.
  Object.defineProperties(fn, { name: { value: real.name }, length: { value: real.length } });
  if (real.prototype) fn.prototype = real.prototype;
  return Object.setPrototypeOf(fn, real);
}

function replaceUntilTestEnds(caller: string, object: object, key: PropertyKey, replacement: PropertyDescriptor): void {
  const scope = liveOwner(caller);
  let putBack: () => void;
  try {
    putBack = replaceProperty(object, key, replacement);
  } catch (cause) {
    const hint = "For a package's ES module, spy on its default export or use mockModule().";
    throw new TypeError(`${caller} cannot replace ${nameOf(object, key)}: it is read-only or frozen. ${hint}`, {
      cause,
    });
  }
  scope.on('restore', () => {
    putBack();
    currentHost().syncBuiltinExports();
  });
  currentHost().syncBuiltinExports();
}

/** Replaces a real method until the test ends, and gives its mock function. By default it calls the real one. */
export function spy<T extends object, Key extends MethodKey<T>>(object: T, key: Key): Spied<NonNullable<T[Key]>>;
export function spy(object: Record<PropertyKey, unknown>, key: PropertyKey): unknown {
  checkObject('spy()', object);
  const real = object[key];
  if (stateOf(real) instanceof FunctionState && (stateOf(object) || Object.hasOwn(object, key))) return real;
  if (typeof real !== 'function') {
    const found = key in object ? `is ${printValue(real)}. For a property, use getter() or setter()` : 'does not exist';
    throw new TypeError(`spy() needs a method, but ${nameOf(object, key)} ${found}.`);
  }
  const fn = standIn(nameOf(object, key), real as AnyFunction);
  // The namespace of a built-in or CommonJS module only mirrors its default export, which is what callers reach.
  const mirrored = !stateOf(object) && object[Symbol.toStringTag] === 'Module' ? Object(object.default) : {};
  if (mirrored[key] === real) replaceUntilTestEnds('spy()', mirrored, key, { value: fn });
  if (object[key] !== fn) replaceUntilTestEnds('spy()', object, key, { value: fn });
  return fn;
}

function accessor(role: 'get' | 'set', object: object, key: PropertyKey): AnyFunction {
  const caller = `${role}ter()`;
  checkObject(caller, object);
  const known = stateOf(object);
  const state = known instanceof FunctionState ? known.members : known;
  if (state instanceof MockObject) return state.accessorsOf(typeof key === 'number' ? String(key) : key)[role];

  const found = findProperty(object, key);
  const name = nameOf(object, key);
  if (!found) throw new TypeError(`${caller} needs a mock or a property that exists, and ${name} does not.`);
  let { value } = found;
  const store = (next: unknown): void => {
    value = next;
  };
  const pair = 'value' in found ? { get: () => value, set: store } : { get: found.get, set: found.set };
  const real = pair[role];
  if (!real) throw new TypeError(`${caller} cannot spy on ${name}, which has no ${role}ter.`);
  if (stateOf(real) && Object.hasOwn(object, key)) return real;
  const fn = standIn(`${role} ${name}`, real);
  replaceUntilTestEnds(caller, object, key, { ...pair, [role]: fn });
  return fn;
}

/** The mock function behind reads of a mock's property. On a real object it is a spy, until the test ends. */
export function getter<T extends object, Key extends keyof T>(object: T, key: Key): () => T[Key] {
  return accessor('get', object, key) as () => T[Key];
}

/** The mock function behind writes of a mock's property. On a real object it is a spy, until the test ends. */
export function setter<T extends object, Key extends keyof T>(object: T, key: Key): (value: T[Key]) => void {
  return accessor('set', object, key) as (value: T[Key]) => void;
}

import type { Strictness } from '../scope/host.ts';
import { findProperty } from '../scope/replace-property.ts';
import { createMockFunction } from './dispatch.ts';
import { FunctionState, MockState, registerMock } from './state/mock-state.ts';
import type { AnyFunction } from './state/types.ts';

type Fields = Record<PropertyKey, unknown>;
export type Accessors = Record<'get' | 'set', AnyFunction>;

/** Names that the language and common libraries look up to learn what kind of thing a value is. */
const PROBES = /^(then|toJSON|asymmetricMatch|\$\$typeof|__esModule|_isMockFunction|@@__IMMUTABLE_.*)$/;
/** Only an enumerable key makes node:assert and Chai tell two mocks apart. */
const IDENTITY = Symbol('mock');

export function memberName(owner: string, key: PropertyKey): string {
  return typeof key === 'symbol' ? `${owner}[${key.description?.replace(/^nodejs\./, 'Symbol.')}]` : `${owner}.${key}`;
}

/** An object that makes each method when it is first read. It is its own proxy's handler. */
export class MockObject extends MockState implements ProxyHandler<Fields> {
  readonly proxy: object;
  readonly #fields: Fields;
  readonly #prototype: object;
  readonly #methods = new Map<PropertyKey, AnyFunction>();
  readonly #accessors = new Map<PropertyKey, Accessors>();

  /** `fields` is the proxy's target, which holds the plain values. `prototype` declares members. */
  constructor(name: string, strictness: Strictness, fields: object, prototype: object, parent?: FunctionState) {
    super(name, strictness, parent);
    this.#prototype = prototype;
    this.#fields = Object.defineProperties(fields as Fields, {
      [IDENTITY]: { value: Symbol(name), enumerable: true, configurable: true },
      [Symbol.for('nodejs.util.inspect.custom')]: { value: () => `[mock ${name}]`, configurable: true },
    });
    this.proxy = new Proxy(this.#fields, this);
    registerMock(this.proxy, parent ?? this);
  }

  get(fields: Fields, key: string | symbol, receiver: unknown): unknown {
    const accessors = this.#activeAccessors(key);
    if (accessors) return Reflect.apply(accessors.get, receiver, []);
    if (Object.hasOwn(fields, key)) return Reflect.get(fields, key, receiver);
    if (this.#methods.has(key) || this.#isMethod(key)) return this.#method(key);
    if (key === 'constructor') return fields.constructor;
    return Reflect.get(Object.prototype, key, receiver);
  }

  set(fields: Fields, key: string | symbol, value: unknown, receiver: unknown): boolean {
    const accessors = this.#activeAccessors(key);
    if (!accessors) return Reflect.set(fields, key, value, receiver);
    Reflect.apply(accessors.set, receiver, [value]);
    return true;
  }

  has(fields: Fields, key: string | symbol): boolean {
    return Object.hasOwn(fields, key) || key in Object.prototype || this.#isMethod(key);
  }

  /** Turns `key` into a property whose reads and writes are calls. A value that it has becomes their default. */
  accessorsOf(key: PropertyKey): Accessors {
    const known = this.#accessors.get(key);
    if (known) return known;
    const fields = this.#fields;
    const own = Object.getOwnPropertyDescriptor(fields, key);
    // Printing and serialising read every enumerable key, and must not count as calls.
    if (own) Object.defineProperty(fields, key, { enumerable: false });
    const make = (role: 'get' | 'set', real: AnyFunction): AnyFunction => {
      const state = new FunctionState(this, `${role} ${memberName(this.name, key)}`, key, role);
      if (own) state.real = real;
      return createMockFunction(state);
    };
    const accessors = {
      get: make('get', () => fields[key]),
      set: make('set', (value: never) => Reflect.set(fields, key, value)),
    };
    this.#accessors.set(key, accessors);
    return accessors;
  }

  /** Whether a member of the delegate is handed out as it is, and not mocked. */
  protected isData(member: unknown): boolean {
    return typeof member !== 'function';
  }

  /** What a read of the member gives. */
  protected createMember(key: string | symbol): AnyFunction {
    return createMockFunction(new FunctionState(this, memberName(this.name, key), key));
  }

  /** A member that works as `real` does, on a strict mock too, until it is given an expectation. */
  protected createBuiltIn(key: string, real: AnyFunction): FunctionState {
    const state = new FunctionState(this, memberName(this.name, key), key, 'method', 'nice');
    state.real = real;
    return state;
  }

  #activeAccessors(key: string | symbol): Accessors | undefined {
    const known = this.#accessors.get(key);
    if (known || this.#methods.has(key) || Object.hasOwn(this.#fields, key)) return known;
    const declared = findProperty(this.#prototype, key);
    const isProperty = declared ? !('value' in declared) : this.#isDataOfDelegate(key);
    return isProperty && this.#isMethod(key) ? this.accessorsOf(key) : undefined;
  }

  /** An interface leaves no trace of which members are methods, but a delegate shows it. */
  #isDataOfDelegate(key: string | symbol): boolean {
    const { delegate } = this;
    return delegate !== undefined && key in delegate && this.isData(delegate[key]);
  }

  /** `hasOwnProperty`, `valueOf` and the like are left as any object has them. */
  #isMethod(key: string | symbol): boolean {
    if (typeof key === 'string') return key === 'toString' || !(key in Object.prototype || PROBES.test(key));
    if (key === Symbol.dispose || key === Symbol.asyncDispose) return true;
    return key !== Symbol.toPrimitive && key !== Symbol.toStringTag && key in this.#prototype;
  }

  #method(key: string | symbol): AnyFunction {
    let method = this.#methods.get(key);
    if (!method) {
      // Putting a mock into a message must work on a strict mock too.
      method =
        key === 'toString'
          ? createMockFunction(this.createBuiltIn(key, () => `[mock ${this.name}]`))
          : this.createMember(key);
      this.#methods.set(key, method);
    }
    return method;
  }
}

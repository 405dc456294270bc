import type { Mock } from '@vitest/spy';
import type { AutomockRules } from '../rules.ts';
import { spyLibrary } from './spies.ts';

type Properties = Record<PropertyKey, unknown>;

const ROOTS = new Set<unknown>([Object.prototype, Function.prototype, RegExp.prototype]);
const OF_EVERY_FUNCTION = new Set<PropertyKey>(['arguments', 'caller', 'length', 'name', 'prototype']);
/** Their state is out of reach, so a copy would be broken. */
const KEPT = /^\[object (Array|Map|Set|Weak\w+|Date|RegExp|Promise|Error|URL|\w+Array|ArrayBuffer|DataView)\]$/;

/** Own and inherited properties, short of those that every object has. */
function propertiesOf(value: object): Map<PropertyKey, PropertyDescriptor> {
  const found = new Map<PropertyKey, PropertyDescriptor>();
  for (let owner = value; owner && !ROOTS.has(owner); owner = Object.getPrototypeOf(owner))
    for (const key of Reflect.ownKeys(owner))
      if (!found.has(key) && key !== 'constructor' && !(typeof value === 'function' && OF_EVERY_FUNCTION.has(key)))
        found.set(key, Reflect.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor);
  return found;
}

/** Copies a value deeply, with a mock for each function. */
class Automocker {
  readonly #copies = new Map<unknown, unknown>();

  constructor(
    readonly rules: AutomockRules,
    /** The mocks call the real functions, and data stays as it is. */
    readonly spies: boolean,
  ) {}

  copy(value: unknown, name: PropertyKey, isModule = false): unknown {
    if (this.#copies.has(value)) return this.#copies.get(value);
    if (typeof value === 'function') return this.#copyFunction(value as Mock, name);
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value) && !this.spies) return [];
    if (KEPT.test(Object.prototype.toString.call(value))) return value;
    const prototype = Object.getPrototypeOf(value);
    const isInstance = !isModule && prototype !== null && prototype !== Object.prototype;
    return this.#fill(
      isInstance ? Object.create(this.spies ? prototype : { constructor: this.#classOf(value) }) : {},
      value,
      isModule,
    );
  }

  #classOf({ constructor: real }: object): unknown {
    return this.copy(real, real?.name ?? '');
  }

  #copyFunction(real: Mock, name: PropertyKey): Mock {
    const members = [...propertiesOf(real.prototype ?? {})].filter(([, { value }]) => typeof value === 'function');
    const mock = spyLibrary().createMockInstance({
      name: real.name || String(name),
      prototypeMembers: members.map(([key]) => key as string),
      originalImplementation: this.spies ? real : undefined,
      keepMembersImplementation: this.spies,
    }) as Mock;
    this.rules.adapt?.(mock);
    this.#fill(mock, real, false);
    if (real.prototype) this.#fill(mock.prototype, real.prototype, false);
    return mock;
  }

  #fill(copy: object, real: object, isModule: boolean): object {
    this.#copies.set(real, copy);
    const hasExports =
      isModule || Object.hasOwn(real, '__esModule') || Reflect.get(real, Symbol.toStringTag) === 'Module';
    for (const [key, { get, set, value, enumerable }] of propertiesOf(real)) {
      // A mock's own methods must stay.
      if (typeof copy === 'function' && /^(_isMock|mock|getMock|withImpl)/.test(String(key)) && key in copy) continue;
      const define = (descriptor: PropertyDescriptor): boolean =>
        Reflect.defineProperty(copy, key, { enumerable, configurable: true, ...descriptor });
      if (!get && !set) define({ value: this.#copyOf(real, value, key), writable: true });
      else if (hasExports && get) define({ value: this.copy((real as Properties)[key], key), writable: true });
      else if (this.spies) define({ get: get && this.#boundTo(real, get), set: set && this.#boundTo(real, set) });
      else if (this.rules.accessors === 'stub') define({ get: () => undefined, set: () => {} });
    }
    return copy;
  }

  #copyOf(owner: object, value: unknown, key: PropertyKey): unknown {
    // An instance's method may need private fields, which only the real instance has.
    const isInherited = this.spies && typeof value === 'function' && !Object.hasOwn(owner, key);
    return this.copy(isInherited && typeof owner !== 'function' ? this.#boundTo(owner, value as Mock) : value, key);
  }

  #boundTo<Method extends (...args: never[]) => unknown>(owner: object, method: Method): Method {
    return Object.hasOwn(owner, 'constructor') ? method : (method.bind(owner) as Method);
  }
}

export function automockModule(exports: unknown, rules: AutomockRules, spies = false): unknown {
  return new Automocker(rules, spies).copy(exports, 'default', rules.exportsAreNamespace);
}

export function automockValue(value: unknown, rules: AutomockRules, spies: boolean): unknown {
  return new Automocker(rules, spies).copy(value, 'value');
}

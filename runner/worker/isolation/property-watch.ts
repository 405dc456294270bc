const {
  defineProperty,
  deleteProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isExtensible,
  ownKeys,
  setPrototypeOf,
} = Reflect;
const { getOwnPropertyNames, getOwnPropertySymbols, is } = Object;

/** A property that differs from how it was first seen. An undefined descriptor means that it is absent. */
export interface Change {
  readonly watch: PropertyWatch;
  readonly key: PropertyKey;
  readonly now: PropertyDescriptor | undefined;
}

export function sameDescriptor(a: PropertyDescriptor | undefined, b: PropertyDescriptor | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && is(a.value, b.value) && a.get === b.get && a.set === b.set);
}

/** Remembers an object's own properties, and puts them back. */
export class PropertyWatch {
  readonly #target: Record<PropertyKey, unknown>;
  readonly #ignores: ((key: PropertyKey) => boolean) | undefined;
  readonly #prototype: object | null;
  readonly #extensible: boolean;
  #keys: PropertyKey[] = [];
  #descriptors: PropertyDescriptor[] = [];

  constructor(target: object, ignores?: (key: PropertyKey) => boolean) {
    this.#target = target as Record<PropertyKey, unknown>;
    this.#ignores = ignores;
    this.#prototype = getPrototypeOf(target);
    this.#extensible = isExtensible(target);
    this.#keys = ownKeys(target);
    this.#descriptors = this.#keys.map((key) => getOwnPropertyDescriptor(target, key) as PropertyDescriptor);
  }

  /** This runs for some thousand properties after every file, hence the plain loops. */
  findChanges(changes: Change[]): void {
    const [target, keys] = [this.#target, this.#keys];
    let present = 0;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index] as PropertyKey;
      const now = getOwnPropertyDescriptor(target, key);
      if (now) present++;
      if (!sameDescriptor(this.#descriptors[index], now) && !this.#ignores?.(key))
        changes[changes.length] = { watch: this, key, now };
    }
    // V8 answers these two faster than it does `ownKeys`.
    if (getOwnPropertyNames(target).length + getOwnPropertySymbols(target).length === present) return;
    const known = new Set(keys);
    for (const key of ownKeys(target))
      if (!known.has(key) && !this.#ignores?.(key))
        changes[changes.length] = { watch: this, key, now: getOwnPropertyDescriptor(target, key) };
  }

  /** Returns whether that was possible. */
  set(key: PropertyKey, descriptor: PropertyDescriptor | undefined): boolean {
    return descriptor ? defineProperty(this.#target, key, descriptor) : deleteProperty(this.#target, key);
  }

  restore(key: PropertyKey): boolean {
    return this.set(key, this.#descriptors[this.#keys.indexOf(key)]);
  }

  /** Takes a property that cannot be put back as the way things are. */
  adopt(key: PropertyKey, descriptor: PropertyDescriptor): void {
    const index = this.#keys.includes(key) ? this.#keys.indexOf(key) : this.#keys.push(key) - 1;
    this.#descriptors[index] = descriptor;
  }

  /** Returns false if the object has been frozen or sealed. */
  restoreShape(): boolean {
    return isExtensible(this.#target) === this.#extensible && setPrototypeOf(this.#target, this.#prototype);
  }
}

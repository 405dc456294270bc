export interface PrivateField<Key extends object, Value> {
  /** Once for each key. */
  set(key: Key, value: Value): void;
  get(key: unknown): Value | undefined;
}

/** Its subclasses add their private fields to the object that they are given. */
class Identity {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how an object of another class gets a private field
    return target;
  }
}

/**
 * A `WeakMap` for keys that every test makes. The value is kept in a private field of the key, because V8's quick
 * collections cannot free what a `WeakMap` holds, and each test's objects would all be moved to the old heap.
 */
export function createPrivateField<Key extends object, Value>(): PrivateField<Key, Value> {
  class WithField extends Identity {
    #value: Value | undefined;

    static set(key: Key, value: Value): void {
      new WithField(key).#value = value;
    }

    static get(key: unknown): Value | undefined {
      const isObject = typeof key === 'function' || (typeof key === 'object' && key !== null);
      return isObject && #value in key ? key.#value : undefined;
    }
  }
  return WithField;
}

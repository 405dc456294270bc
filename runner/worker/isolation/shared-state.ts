import { hasProperties } from '../../loader/interop.ts';
import { type Change, PropertyWatch, sameDescriptor } from './property-watch.ts';

/** Node keeps its own books in these. */
const isInternal = (key: PropertyKey): boolean => typeof key === 'symbol' || String(key).startsWith('_');

function isDispatcherKey(key: PropertyKey): boolean {
  return typeof key === 'symbol' && key.description?.startsWith('undici.globalDispatcher') === true;
}

/** Node's `fetch` keeps its connection pool in a global that cannot be deleted. */
function isFetchAgent({ key, now }: Change): boolean {
  return isDispatcherKey(key) && /^(Agent|Dispatcher1Wrapper)$/.test(now?.value?.constructor?.name);
}

/** Everything that test files share though their modules are fresh: globals, built-ins and the environment. */
export class SharedState {
  readonly #watches: PropertyWatch[] = [];
  readonly #watched = new WeakSet<object>();

  constructor() {
    this.#keepSymbolsRemovable();
    for (const stream of [process, process.stdout, process.stderr, console]) this.#watchOne(stream, isInternal);
    for (const object of [process.env, process.argv, process.execArgv, process.versions, process.hrtime])
      this.#watchOne(object);
    this.#watchOne(Object.getPrototypeOf(Uint8Array.prototype));
    this.#watched.add(globalThis);
    for (const name of Object.getOwnPropertyNames(globalThis)) {
      const descriptor = Object.getOwnPropertyDescriptor(globalThis, name) as PropertyDescriptor;
      if (descriptor.get && descriptor.configurable) this.#watchLazyGlobal(name, descriptor);
      else this.watch(descriptor.value);
    }
    this.#watches.push(new PropertyWatch(globalThis));
  }

  /** Watches an object from now on, and for a class its prototype too. */
  watch(value: unknown): void {
    if (!hasProperties(value) || !this.#watchOne(value)) return;
    if (typeof value === 'function') this.watch((value as () => void).prototype);
  }

  /** Watches a built-in module's exports, and the classes and groups of functions among them. */
  watchModule(exports: object): void {
    if (this.#watched.has(exports)) return;
    this.watch(exports);
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(exports)))
      if (typeof value === 'function' && /^[A-Z]/.test(name)) this.watch(value);
    this.watch((exports as { promises?: unknown }).promises);
  }

  /** Watches the methods of a shared package's exports and classes, or with `all` every property of the exports. */
  watchPackage(exports: object, all: boolean): void {
    const descriptors = Object.getOwnPropertyDescriptors(exports);
    const isMethod = (key: PropertyKey): boolean => typeof descriptors[key as string]?.value === 'function';
    this.#watchOne(exports, all ? undefined : (key) => !isMethod(key));
    for (const { value } of [{ value: exports }, ...Object.values(descriptors)])
      if (typeof value === 'function' && /^[A-Z]/.test(value.name) && hasProperties(value.prototype))
        this.#watchOne(value.prototype);
  }

  /** Call before a shared package loads, and call the result after it. That gives false if it built on a test's change. */
  keepChanges(): () => boolean {
    const before = this.#changes();
    return () => {
      let isOwn = true;
      for (const { watch, key, now } of this.#changes()) {
        const earlier = before.find((change) => change.watch === watch && change.key === key);
        if (earlier) isOwn &&= sameDescriptor(earlier.now, now);
        else if (now) watch.adopt(key, now);
      }
      return isOwn;
    };
  }

  #changes(): Change[] {
    const changes: Change[] = [];
    for (let index = 0; index < this.#watches.length; index++) this.#watches[index]?.findChanges(changes);
    return changes;
  }

  /** Puts everything back. `clean` is false if something would not go back. */
  restore(): { changed: boolean; clean: boolean } {
    const changes = this.#changes();
    let clean = true;
    for (let index = 0; index < changes.length; index++) {
      const change = changes[index] as Change;
      if (change.watch.restore(change.key)) continue;
      if (change.now && isFetchAgent(change)) change.watch.adopt(change.key, change.now);
      else clean = false;
    }
    for (const watch of this.#watches) if (!watch.restoreShape()) clean = false;
    return { changed: changes.length > 0, clean };
  }

  /**
   * Packages mark a global or a built-in module with a symbol that cannot be deleted, so that they patch it only once.
   * Each file loads them again, and would cost its worker.
   */
  #keepSymbolsRemovable(): void {
    const [watched, real] = [this.#watched, Object.defineProperty];
    const methods = {
      defineProperty<Target>(target: Target, key: PropertyKey, descriptor: PropertyDescriptor): Target {
        const isMark = typeof key === 'symbol' && watched.has(target as object) && !isDispatcherKey(key);
        const isNew = isMark && !Object.hasOwn(target as object, key);
        return real(target, key, isNew ? { ...descriptor, configurable: true } : descriptor);
      },
    };
    Object.defineProperty = methods.defineProperty;
  }

  #watchOne(object: object, ignores?: (key: PropertyKey) => boolean): boolean {
    if (this.#watched.has(object)) return false;
    this.#watched.add(object);
    this.#watches.push(new PropertyWatch(object, ignores));
    return true;
  }

  /** Node loads many globals on first use, and keeps what is assigned to them where no descriptor shows it. */
  #watchLazyGlobal(name: string, { get, set, enumerable }: PropertyDescriptor): void {
    let loaded: { value: unknown } | undefined;
    const watched: PropertyDescriptor = {
      configurable: true,
      enumerable,
      get: () => {
        if (!loaded) {
          const before = Object.getOwnPropertyDescriptor(globalThis, name);
          loaded = { value: get?.call(globalThis) };
          if (before) Object.defineProperty(globalThis, name, before);
          this.watch(loaded.value);
        }
        return loaded.value;
      },
      set: set && ((value) => Object.defineProperty(globalThis, name, { value, writable: true, configurable: true })),
    };
    Object.defineProperty(globalThis, name, watched);
  }
}

import { fileScope } from '../scope/context.ts';

/** A class, also one that is abstract or has a private constructor. */
export type Class<Instance = unknown> = { readonly prototype: Instance; readonly name: string };

/** Functions that users attach to classes. A registration covers subclasses and ends with the test file. */
export class ClassRegistry<Fn> {
  readonly #entries: { prototype: object; fn: Fn }[] = [];

  get isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  add(caller: string, type: unknown, fn: Fn): void {
    if (typeof type !== 'function' || !type.prototype || typeof fn !== 'function')
      throw new TypeError(`${caller} takes a class and a function.`);
    const entry = { prototype: type.prototype, fn };
    this.#entries.unshift(entry);
    fileScope()?.on('restore', () => this.#entries.splice(this.#entries.indexOf(entry), 1));
  }

  /** The newest function for the nearest class that both values belong to. */
  find(value: object, other: object = value): Fn | undefined {
    if (this.isEmpty) return undefined;
    for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
      const entry = this.#entries.find((candidate) => candidate.prototype === prototype);
      if (entry && Object.prototype.isPrototypeOf.call(prototype, other)) return entry.fn;
    }
    return undefined;
  }
}

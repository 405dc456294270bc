import { type Change, sameDescriptor } from './property-watch.ts';
import type { SharedState } from './shared-state.ts';

function isPlainObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * Node loads a package once a worker, so what it does to the globals as it loads (a polyfill, `dotenv/config`) happens
 * once. Such changes are undone after each file like any other, and made again when a later file imports the package.
 */
export class PackageEffects {
  /** An effect builds on what a test had changed, so making it again would bring that change back. */
  tainted = false;
  readonly #state: SharedState;
  /** In the order of loading. A package may rest on any that was loaded before it. */
  readonly #effects: Change[][] = [];
  readonly #positions = new Map<string, number>();
  #applied = 0;

  constructor(state: SharedState) {
    this.#state = state;
  }

  get anyLoaded(): boolean {
    return this.#positions.size > 0;
  }

  /** Makes the effects of a package again. Returns false if it has not been loaded yet. */
  replay(path: string): boolean {
    const position = this.#positions.get(path);
    for (; this.#applied < (position ?? this.#effects.length); this.#applied++)
      for (const { watch, key, now } of this.#effects[this.#applied] ?? []) watch.set(key, now);
    return position !== undefined;
  }

  /** Call before a package's first load, and call the result after it. */
  record(path: string): () => void {
    const before = this.#state.changes();
    return () => {
      const effects: Change[] = [];
      for (const change of this.#state.changes()) {
        // A package that keeps its settings in a global, as zod does, gets them back as they were when it loaded.
        if (isPlainObject(change.now?.value)) this.#state.watch(change.now?.value);
        const earlier = before.find(({ watch, key }) => watch === change.watch && key === change.key);
        if (earlier && sameDescriptor(earlier.now, change.now)) continue;
        if (earlier && !this.#isEffect(earlier)) this.tainted = true;
        if (change.now?.configurable === false && !earlier) change.watch.adopt(change.key, change.now);
        else effects.push(change);
      }
      this.#applied = this.#effects.push(effects);
      this.#positions.set(path, this.#applied);
    };
  }

  /** Call when the shared state has been restored. */
  undone(): void {
    this.#applied = 0;
  }

  #isEffect({ watch, key, now }: Change): boolean {
    return this.#effects
      .flat()
      .some((effect) => effect.watch === watch && effect.key === key && sameDescriptor(effect.now, now));
  }
}

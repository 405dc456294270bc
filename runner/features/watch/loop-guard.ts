/** Someone who types as the tests run pauses sooner than this. A test that rewrites a file never does. */
export const MAX_CHAINED_RUNS = 5;

/** Finds the files that change during run after run, with no rest between, and so would keep the tests running. */
export class LoopGuard {
  #chained = new Map<string, number>();
  readonly #restless = new Set<string>();

  /** Given what changed during a run, gives those that must not start another. */
  afterRun(changed: readonly string[]): string[] {
    for (const path of new Set(changed)) {
      const count = (this.#chained.get(path) ?? 0) + 1;
      this.#chained.set(path, count);
      if (count >= MAX_CHAINED_RUNS) this.#restless.add(path);
    }
    if (changed.length === 0) this.#restless.clear();
    return [...new Set(changed)].filter((path) => this.#restless.has(path));
  }

  rest(): void {
    this.#chained = new Map();
  }
}

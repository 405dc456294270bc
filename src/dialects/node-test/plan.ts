import { realClearTimeout, realSetTimeout } from '../../scope/real-time.ts';
import type { Site } from '../../scope/site.ts';

/** How many assertions and subtests a test has promised. */
export class Plan {
  #actual = 0;
  #onMet: (() => void) | undefined;

  /** With `wait`, the rest may come after the body: for ever, or for that many milliseconds. */
  constructor(
    private readonly expected: number,
    private readonly wait: boolean | number | undefined,
    readonly site: Site,
  ) {
    if (!Number.isInteger(expected) || expected < 0)
      throw new TypeError(`plan() wants a whole number, not ${expected}.`);
  }

  count(): void {
    if (++this.#actual === this.expected) this.#onMet?.();
  }

  /** Resolves to what is wrong, if anything. */
  async check(): Promise<string | undefined> {
    if (this.#actual !== this.expected && this.wait !== undefined && this.wait !== false)
      await new Promise<void>((resolve) => {
        const timer = this.wait === true ? undefined : realSetTimeout(resolve, this.wait as number);
        this.#onMet = () => {
          realClearTimeout(timer);
          resolve();
        };
      });
    if (this.#actual === this.expected) return undefined;
    const counts = `plan expected ${this.expected} assertions but received ${this.#actual}`;
    return `The ${counts}.\nOnly subtests and the methods of t.assert count, and those only after t.plan().`;
  }
}

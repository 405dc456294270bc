/** Starts pieces of work in the order in which they come, and at most `limit` of them at a time. */
export class Queue {
  readonly #waiting: (() => Promise<void>)[] = [];
  readonly #onIdle: (() => void)[] = [];
  #running = 0;

  constructor(private readonly limit: number) {}

  get isIdle(): boolean {
    return this.#running === 0;
  }

  /** If there is room, it starts before this returns. */
  add(work: () => Promise<void>): void {
    this.#waiting.push(work);
    if (this.#running < this.limit) void this.#drain();
  }

  idle(): Promise<void> {
    return this.isIdle ? Promise.resolve() : new Promise((resolve) => this.#onIdle.push(resolve));
  }

  async #drain(): Promise<void> {
    this.#running++;
    for (let work = this.#waiting.shift(); work; work = this.#waiting.shift()) await work();
    if (--this.#running === 0) for (const resolve of this.#onIdle.splice(0)) resolve();
  }
}

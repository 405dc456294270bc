import type { Answer } from './answer.ts';

/** The answers that are held, and which of them could come next. */
export class HeldAnswers {
  /** In the order of their calls. */
  readonly #all = new Set<Answer>();
  /** Those that keep their order among each other, as they became ready. */
  readonly #scripted = new Set<Answer>();
  #readied = 0;

  [Symbol.iterator](): Iterator<Answer> {
    return this.#all.values();
  }

  get size(): number {
    return this.#all.size;
  }

  add(answer: Answer): void {
    this.#all.add(answer);
  }

  markReady(answer: Answer, deliver: () => void): void {
    answer.readyAt = ++this.#readied;
    answer.deliver = deliver;
    if (answer.isScripted) this.#scripted.add(answer);
  }

  remove(answer: Answer): void {
    answer.deliver = undefined;
    this.#all.delete(answer);
    this.#scripted.delete(answer);
  }

  /** Up to `most` of those that are ready and wait for no other, in the order of their calls. */
  options(most: number): Answer[] {
    const [firstScripted] = this.#scripted;
    const options: Answer[] = [];
    for (const answer of this.#all) {
      if (!answer.deliver || (this.#scripted.has(answer) && answer !== firstScripted)) continue;
      if (answer.after?.some((other) => other.deliver && other.readyAt < answer.readyAt)) continue;
      if (options.push(answer) === most) break;
    }
    return options;
  }
}

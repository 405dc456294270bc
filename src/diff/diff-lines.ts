import { clip, count } from '../print/print-text.ts';

const MOST_LINES = 60;
/** How many lines of one side in a row, so that the other side gets its turn. */
const MOST_IN_A_ROW = 10;
const CONTEXT = 2;
const LONGEST_CONTEXT = 100;

/** Collects the lines of a diff, and keeps them few. */
export class DiffLines {
  depth = 0;
  readonly #lines: string[] = [];

  get isFull(): boolean {
    return this.#lines.length > MOST_LINES;
  }

  add(sign: '-' | '+' | ' ', text: string): void {
    for (const line of text.split('\n')) this.#lines.push(`${sign} ${'  '.repeat(this.depth)}${line}`);
  }

  changed(sign: '-' | '+', amount: number, noun: string, lineAt: (offset: number) => string): void {
    for (let offset = 0; offset < Math.min(amount, MOST_IN_A_ROW); offset++) this.add(sign, lineAt(offset));
    if (amount > MOST_IN_A_ROW) this.add(sign, `… ${count(amount - MOST_IN_A_ROW, `more ${noun}`)}`);
  }

  /** Of lines that are the same on both sides, shows only those next to a change. */
  unchanged(
    amount: number,
    noun: string,
    at: { start: boolean; end: boolean },
    lineAt: (offset: number) => string,
  ): void {
    const show = (from: number, to: number): void => {
      for (let offset = from; offset < to; offset++) this.add(' ', clip(lineAt(offset), LONGEST_CONTEXT));
    };
    const [leading, trailing] = [at.start ? 0 : CONTEXT, at.end ? 0 : CONTEXT];
    const skipped = amount - leading - trailing;
    if (skipped < 2) {
      show(0, amount);
      return;
    }
    show(0, leading);
    this.add(' ', `… ${count(skipped, `equal ${noun}`)}`);
    show(amount - trailing, amount);
  }

  /** Undefined if no line shows a change. */
  text(): string | undefined {
    const lines = this.isFull ? [...this.#lines.slice(0, MOST_LINES), '  … the diff is cut here'] : this.#lines;
    return lines.some((line) => line[0] !== ' ') ? lines.join('\n') : undefined;
  }
}

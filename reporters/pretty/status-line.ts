import type { TestInfo } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import { oneLine } from '../text/printable.ts';
import { styleFor } from '../text/style.ts';

const ERASE_LINE = '\r\x1b[2K';

/** Cuts to a width. Anything beyond Latin letters is taken to be two cells wide, as a wrapped line cannot be erased. */
function fit(text: string, columns: number): string {
  let fitted = '';
  let width = 0;
  for (const character of text) {
    width += character > '\u024f' ? 2 : 1;
    if (width >= columns) break;
    fitted += character;
  }
  return fitted;
}

/** The line of live progress at the bottom of a terminal. All other text goes through `write`, which erases it. */
export class StatusLine {
  readonly #running = new Map<string, TestInfo>();
  readonly #results: Results;
  readonly #terminal: Terminal;
  #visible = false;

  constructor(results: Results, terminal: Terminal) {
    this.#results = results;
    this.#terminal = terminal;
  }

  started(test: TestInfo): void {
    if (this.#terminal.interactive) this.#running.set(test.id, test);
  }

  ended(test: TestInfo): void {
    if (this.#terminal.interactive) this.#running.delete(test.id);
  }

  draw(): void {
    if (!this.#terminal.interactive) return;
    const { start, counts, finishedFileRuns, repeating } = this.#results;
    const total = start.repeat < 0 ? '' : `/${start.files * start.repeat}`;
    const [longest] = this.#running.values();
    const progress = `[${finishedFileRuns}${total} ${repeating ? 'runs' : 'files'}] ${counts.passed} ok, ${counts.failed} failing`;
    const text = fit(longest ? `${progress}, running ${oneLine(longest.fullName)}` : progress, this.#terminal.columns);
    this.#terminal.write(ERASE_LINE + styleFor(this.#terminal.color).dim(text));
    this.#visible = true;
  }

  write(text: string): void {
    if (text || this.#visible) this.#terminal.write(this.#visible ? ERASE_LINE + text : text);
    this.#visible = false;
  }
}

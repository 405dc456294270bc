import { fileKey, type NoticeEvent, type OutputEvent, type TestInfo } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import { type Printed, TestResult } from '../results/test-result.ts';
import { formatAttachments, formatNotice, formatOutput, formatProperties } from '../text/entry.ts';
import { indent, oneLine } from '../text/printable.ts';
import { type Style, styleFor } from '../text/style.ts';
import { formatTestLine } from './test-line.ts';

/** What one test, or the file itself, said in a row. */
interface Speech {
  test: TestInfo | undefined;
  said: (Printed | NoticeEvent)[];
}

interface Section {
  items: (TestResult | Speech)[];
  ticks: number;
}

/** Lines for each file's tests. They are held back for a moment, so that files which run at once do not mix. */
export class Listing {
  readonly #sections = new Map<string, Section>();
  readonly #results: Results;
  readonly #style: Style;
  readonly #printTime: boolean;
  readonly #silent: boolean;
  #lastFile = '';

  constructor(results: Results, terminal: Terminal) {
    this.#results = results;
    this.#style = styleFor(terminal.color);
    this.#printTime = terminal.printTime;
    this.#silent = terminal.silent ?? false;
  }

  addVerdict(result: TestResult): void {
    this.#itemsOf(fileKey(result.test)).push(result);
  }

  /** A line that is still held back will show the new verdict anyway. */
  reviseVerdict(result: TestResult): void {
    if (!this.#itemsOf(fileKey(result.test)).includes(result)) this.addVerdict(result);
  }

  addSpeech(event: OutputEvent | NoticeEvent): void {
    const items = this.#itemsOf(fileKey(event));
    let speech = items.at(-1);
    if (!speech || speech instanceof TestResult || speech.test?.id !== event.test?.id) {
      speech = { test: event.test, said: [] };
      items.push(speech);
    }
    const last = speech.said.at(-1);
    if (event.type === 'notice') speech.said.push(event);
    else if (last && 'stream' in last && last.stream === event.stream) last.text += event.text;
    else speech.said.push({ stream: event.stream, text: event.text });
  }

  /** The text of every file that has been held back for this many calls. */
  takeOlderThan(ticks: number): string {
    let text = '';
    for (const [file, section] of this.#sections) if (++section.ticks > ticks) text += this.take(file);
    return text;
  }

  take(file: string): string {
    const items = this.#sections.get(file)?.items ?? [];
    this.#sections.delete(file);
    let text = '';
    for (let i = 0; i < items.length; i++) {
      const item = items[i] as TestResult | Speech;
      const next = items[i + 1];
      if (item instanceof TestResult) text += this.#formatVerdict(item);
      else if (next instanceof TestResult && next.test.id === item.test?.id) {
        // A failed test's output stands with its failure, at the end.
        text += this.#formatVerdict(next) + (next.replay ? '' : indent(this.#formatSaid(item), '      '));
        i++;
      } else if (item.test)
        text += `  ${this.#style.dim(`From ${oneLine(item.test.fullName)}:`)}\n${indent(this.#formatSaid(item), '      ')}`;
      else text += indent(this.#formatSaid(item), '  ');
    }
    return text && this.#heading(file) + text;
  }

  /** Under `--repeat` each test gets one line, when all of its iterations are in. */
  formatRepeated(): string {
    const unsaid = new Map(this.#silent ? [] : this.#results.files);
    const open = (file: string): string => {
      const remarks = unsaid.get(file);
      const said = remarks && unsaid.delete(file) ? formatAttachments(remarks, this.#style) : '';
      return this.#heading(file) + (said && indent(said, '  '));
    };
    let text = unsaid.has('') ? open('') : '';
    for (const result of this.#results.tests()) {
      const said = result.replay || this.#silent ? '' : formatAttachments(result, this.#style);
      text += open(fileKey(result.test)) + this.#formatVerdict(result) + (said && indent(said, '      '));
    }
    return text;
  }

  #itemsOf(file: string): Section['items'] {
    let section = this.#sections.get(file);
    if (!section) {
      section = { items: [], ticks: 0 };
      this.#sections.set(file, section);
    }
    return section.items;
  }

  #heading(file: string): string {
    if (file === this.#lastFile) return '';
    this.#lastFile = file;
    return `${this.#style.bold(oneLine(file) || 'Outside the test files')}\n`;
  }

  #formatVerdict(result: TestResult): string {
    const line = formatTestLine(result, this.#results, this.#style, this.#printTime);
    if (!result.properties || result.replay) return line;
    return line + indent(formatProperties(result.properties, this.#style), '      ');
  }

  #formatSaid({ said }: Speech): string {
    return said
      .map((one) => ('stream' in one ? formatOutput([one], this.#style) : formatNotice(one, this.#style)))
      .join('');
  }
}

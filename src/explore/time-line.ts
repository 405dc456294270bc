import { printBriefly } from '../print/print-briefly.ts';
import { clip, count } from '../print/print-text.ts';
import type { MockCall } from '../scope/answer-gate.ts';
import { currentHost } from '../scope/context.ts';
import { captureSite, locate } from '../scope/site.ts';
import { formatDuration } from '../time/duration.ts';
import type { Answer } from './answer.ts';

type Entry =
  | { readonly kind: 'is called' | 'is answered'; readonly answer: Answer; readonly overtaken?: Answer | undefined }
  | {
      readonly kind: 'fires';
      readonly ms: number;
      readonly answer?: undefined;
      readonly overtaken: Answer | undefined;
    };

const LONGEST_ARGUMENTS = 48;
/** A time line of more lines is cut. */
const MOST_LINES = 24;
const MOST_OVERTAKES_SHOWN = 4;
const LAST_LINES = 4;
const NAME_BEFORE = /(?:[\p{ID_Continue}$#]+\??\.)*$/u;
const NAME_AFTER = /^[\p{ID_Continue}$#]+(?=(?:\?\.|!|<.*>)?\()/u;

/** A mock without a name is shown as its caller spells it. */
function spelledName({ call }: Answer): string | undefined {
  const location = locate(call?.site);
  const line = location && currentHost().sourceLines(location.file)?.[location.line - 1];
  const name = line && NAME_AFTER.exec(line.slice(location.column - 1))?.[0];
  return name
    ? `${NAME_BEFORE.exec(line.slice(0, location.column - 1))?.[0]}${name}`.replace(/^this\./, '')
    : undefined;
}

function placeOf({ call }: Answer): string {
  const location = locate(call?.site);
  return location ? `${location.file}:${location.line}` : '';
}

/** What happened in one run, up to its first failure. */
export class TimeLine {
  readonly #entries: Entry[] = [];
  #hasEnded = false;

  called(answer: Answer, { name, args }: MockCall): void {
    if (this.#hasEnded) return;
    const printed = args.map((arg) => printBriefly(arg).replace(/\s*\n\s*/g, ' ')).join(', ');
    answer.call = { name, args: clip(printed, LONGEST_ARGUMENTS), site: captureSite() };
    this.#add({ kind: 'is called', answer });
  }

  answered(answer: Answer, overtaken: Answer | undefined): void {
    this.#add({ kind: 'is answered', answer, overtaken });
  }

  timerFired(ms: number, overtaken: Answer | undefined): void {
    this.#add({ kind: 'fires', ms, overtaken });
  }

  end(): void {
    this.#hasEnded = true;
  }

  /** One line for each entry that is shown, in columns. */
  format(): string[] {
    const entries = this.#entries;
    const shown = this.#placesToShow();
    const labelOf = labelsFor(shown.flatMap((place) => [entries[place]?.answer, entries[place]?.overtaken]));
    const subjectOf = (entry: Entry): string =>
      entry.answer ? labelOf(entry.answer) : `a timer of ${formatDuration(entry.ms)}`;
    const width = Math.max(...shown.map((place) => subjectOf(entries[place] as Entry).length));
    return shown.flatMap((place, index) => {
      const entry = entries[place] as Entry;
      const mark = entry.overtaken ? `<- overtakes ${labelOf(entry.overtaken)}` : '';
      const details = [entry.answer && placeOf(entry.answer), mark].filter(Boolean).join('  ');
      const line =
        `${subjectOf(entry).padEnd(width)}  ${entry.kind.padEnd('is answered'.length)}  ${details}`.trimEnd();
      const skipped = place - (shown[index - 1] ?? -1) - 1;
      return skipped > 0 ? [`… ${count(skipped, 'line')} left out`, line] : [line];
    });
  }

  #add(entry: Entry): void {
    if (!this.#hasEnded) this.#entries.push(entry);
  }

  /** Of a long time line: the calls on both sides of each overtake, what follows it, and the end. */
  #placesToShow(): number[] {
    const entries = this.#entries;
    const places = [...entries.keys()];
    if (entries.length <= MOST_LINES) return places;
    const overtakes = entries.filter(({ overtaken }) => overtaken).slice(-MOST_OVERTAKES_SHOWN);
    const involved = new Set(overtakes.flatMap(({ answer, overtaken }) => [answer, overtaken]).filter(Boolean));
    const last = entries.length - (overtakes.length > 0 ? LAST_LINES : MOST_LINES / 2);
    const isOvertake = (place: number): boolean => overtakes.includes(entries[place] as Entry);
    return places.filter(
      (place) => place >= last || involved.has(entries[place]?.answer) || isOvertake(place) || isOvertake(place - 1),
    );
  }
}

/** Calls that read the same are numbered. */
function labelsFor(answers: readonly (Answer | undefined)[]): (answer: Answer) => string {
  const distinct = [...new Set(answers)].filter((answer) => answer !== undefined).sort((a, b) => a.number - b.number);
  const texts = distinct.map((one) => `${one.call?.name ?? spelledName(one) ?? 'a mock'}(${one.call?.args})`);
  return (answer) => {
    const text = texts[distinct.indexOf(answer)] as string;
    const alike = distinct.filter((_, index) => texts[index] === text);
    return alike.length > 1 ? `${text} #${alike.indexOf(answer) + 1}` : text;
  };
}

import type { Shift } from './compiled.ts';

interface Edit {
  start: number;
  end: number;
  text: string;
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

export function splitLines(text: string): string[] {
  return text.split(LINE_BREAK);
}

/** Replacements that keep every line where it is, so that a source map needs only its columns moved. */
export class Edits {
  readonly #edits: Edit[] = [];
  #lastPoint = { offset: 0, line: 1, column: 0 };

  constructor(readonly code: string) {}

  /** `text` has no line break. Ranges must not overlap. */
  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** The line, from 1, and the column of an offset in the code as it was. */
  pointAt(offset: number): { line: number; column: number } {
    const from = this.#lastPoint.offset <= offset ? this.#lastPoint : { offset: 0, line: 1, column: 0 };
    const lines = splitLines(this.code.slice(from.offset, offset));
    const column = (lines.length > 1 ? 0 : from.column) + (lines.at(-1) as string).length;
    this.#lastPoint = { offset, line: from.line + lines.length - 1, column };
    return this.#lastPoint;
  }

  apply(): { code: string; shifts: Shift[] } {
    const shifts: Shift[] = [];
    let [code, copied, line, column] = ['', 0, 0, 0];
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      const kept = this.code.slice(copied, start);
      const keptLines = splitLines(kept);
      line += keptLines.length - 1;
      column = (keptLines.length > 1 ? 0 : column) + (keptLines.at(-1) as string).length;
      code += kept + text;
      splitLines(this.code.slice(start, end)).forEach((removed, index) => {
        if (index > 0) [code, line, column] = [`${code}\n`, line + 1, 0];
        shifts.push([line, column, removed.length, index === 0 ? text.length : 0]);
        column += removed.length;
      });
      copied = end;
    }
    return { code: code + this.code.slice(copied), shifts };
  }
}

/** Where `column` stands after the shifts of its line. A column inside replaced text moves to that text's start. */
export function shiftColumn(shiftsOfLine: readonly Shift[], column: number): number {
  let moved = 0;
  for (const [, start, before, after] of shiftsOfLine) {
    if (column < start) break;
    if (column < start + before) return start + moved;
    moved += after - before;
  }
  return column + moved;
}

/** The way back from `shiftColumn`. A column inside new text moves to the start of what that replaced. */
export function unshiftColumn(shiftsOfLine: readonly Shift[], column: number): number {
  let moved = 0;
  for (const [, start, before, after] of shiftsOfLine) {
    if (column < start + moved) break;
    if (column < start + moved + after) return start;
    moved += after - before;
  }
  return column - moved;
}

import { firstDifference, quote } from '../print/print-text.ts';
import { align } from './align.ts';
import type { DiffLines } from './diff-lines.ts';

const LONGEST_LINE = 100;
const LEAD_IN = 30;

/** A line diff. Each line is a string literal, so line ends, trailing spaces and invisible characters show. */
export function diffText(expected: string, actual: string, out: DiffLines): void {
  const [wanted, got] = [expected.split(/(?<=\n)/), actual.split(/(?<=\n)/)];
  const hunks = align(wanted.length, got.length, (left, right) => wanted[left] === got[right]);
  for (const [position, { same, expectedAt, expectedCount, actualAt, actualCount }] of hunks.entries()) {
    if (out.isFull) return;
    const wantedLine = (offset: number): string => wanted[expectedAt + offset] ?? '';
    const gotLine = (offset: number): string => got[actualAt + offset] ?? '';
    if (same) {
      const at = { start: position === 0, end: position === hunks.length - 1 };
      out.unchanged(actualCount, 'line', at, (offset) => quote(gotLine(offset), LONGEST_LINE));
      continue;
    }
    // A long line is shown from just before the place where it departs from its counterpart.
    const show = (line: string, offset: number): string => {
      const index =
        offset < Math.min(expectedCount, actualCount) ? firstDifference(wantedLine(offset), gotLine(offset)) : 0;
      return quote(line, LONGEST_LINE, index > LONGEST_LINE - LEAD_IN ? index - LEAD_IN : 0);
    };
    out.changed('-', expectedCount, 'line', (offset) => show(wantedLine(offset), offset));
    out.changed('+', actualCount, 'line', (offset) => show(gotLine(offset), offset));
  }
}

/** Whether a diff shows more than the two printed strings do. */
export function needsTextDiff(expected: string, actual: string): boolean {
  return [expected, actual].some((text) => text.length > 2 * LEAD_IN || text.includes('\n'));
}

import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import type { Mapping, Shift } from '../../loader/compile/compiled.ts';
import { shiftColumn } from '../../loader/compile/edits.ts';
import lazy from '../../system/lazy.cts';

/** A token whose offset is known both in the code that ran and in its source. */
export interface Anchor {
  readonly code: number;
  readonly source: number;
}

type Segments = readonly (readonly SourceMapSegment[])[];

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
/** The blank after a token marks where that ends. */
const TOKEN = /[\w$]+|\S|(?<=\S)\s/g;

/** The index of the last item whose key is at most `value`, or -1. */
export function lastAtMost<Item>(sorted: readonly Item[], value: number, keyOf: (item: Item) => number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(sorted[middle] as Item) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function lineStarts(text: string, lineBreak: RegExp = LINE_BREAK): number[] {
  return [0, ...Array.from(text.matchAll(lineBreak), ({ index, 0: ending }) => index + ending.length)];
}

function decode(mappings: string): Segments {
  const { TraceMap, decodedMappings } = lazy.traceMapping();
  return decodedMappings(new TraceMap({ version: 3, sources: [''], names: [], mappings }));
}

/** The map of a text to itself. */
function identityOf(source: string): Segments {
  return source
    .split(LINE_BREAK)
    .map((text, line) => Array.from(text.matchAll(TOKEN), ({ index }): SourceMapSegment => [index, 0, line, index]));
}

function anchorsOf(segments: Segments, source: string, offsetOf: (line: number, column: number) => number): Anchor[] {
  const starts = lineStarts(source);
  return segments.flatMap((ofLine, line) =>
    ofLine.flatMap((segment) => {
      if (segment.length === 1 || segment[1] !== 0) return [];
      const start = starts[segment[2]];
      return start === undefined ? [] : { code: offsetOf(line, segment[0]), source: start + segment[3] };
    }),
  );
}

/** For code that the loader made, in its order. The loader's first line and esbuild's helpers have none. */
export function loaderAnchors(code: string, source: string, { mappings, shifts }: Mapping): Anchor[] {
  const starts = lineStarts(code);
  const shiftsByLine = new Map<number, Shift[]>();
  for (const shift of shifts) shiftsByLine.get(shift[0])?.push(shift) ?? shiftsByLine.set(shift[0], [shift]);
  const offsetOf = (line: number, column: number): number =>
    (starts[line + 1] ?? code.length) + shiftColumn(shiftsByLine.get(line) ?? [], column);
  return anchorsOf(mappings === undefined ? identityOf(source) : decode(mappings), source, offsetOf);
}

/** For code of which only the source map and the lengths of the lines are known. */
export function foreignAnchors(source: string, mappings: string, lineLengths: readonly number[]): Anchor[] {
  const starts = [0];
  for (const length of lineLengths) starts.push((starts.at(-1) as number) + length + 1);
  return anchorsOf(decode(mappings), source, (line, column) => (starts[line] ?? 0) + column);
}

/** The anchors as a source map's mappings. Istanbul takes only `\n` for the end of a line. */
export function toSegments(anchors: readonly Anchor[], code: string, source: string): SourceMapSegment[][] {
  const [codeStarts, sourceStarts] = [lineStarts(code, /\n/g), lineStarts(source, /\n/g)];
  const segments = codeStarts.map((): SourceMapSegment[] => []);
  for (const anchor of anchors) {
    const line = lastAtMost(codeStarts, anchor.code, Number);
    const sourceLine = lastAtMost(sourceStarts, anchor.source, Number);
    const column = anchor.code - (codeStarts[line] as number);
    segments[line]?.push([column, 0, sourceLine, anchor.source - (sourceStarts[sourceLine] as number)]);
  }
  return segments;
}

import type { Mapping, Shift } from '../../loader/compile/compiled.ts';
import { shiftColumn } from '../../loader/compile/edits.ts';
import { SourceMap } from '../../loader/compile/source-map.ts';
import lazy from '../../system/lazy.cts';

/** From offsets in the code that ran to offsets in its source. */
export interface SourceOffsets {
  /** Where the file's own code starts. The loader's line and esbuild's helpers come before it. */
  readonly first: number;
  start(offset: number): number;
  end(offset: number): number;
}

/** A token whose place is known on both sides. */
interface Anchor {
  readonly code: number;
  readonly source: number;
}

/** The index of the last item whose key is at most `value`, or -1. */
function lastAtMost<Item>(sorted: readonly Item[], value: number, keyOf: (item: Item) => number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(sorted[middle] as Item) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

class Lines {
  readonly #starts = [0];
  readonly #ends: number[] = [];

  constructor(text: string) {
    for (const { index, 0: ending } of text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)) {
      this.#ends.push(index);
      this.#starts.push(index + ending.length);
    }
    this.#ends.push(text.length);
  }

  lineAt(offset: number): number {
    return lastAtMost(this.#starts, offset, Number);
  }

  startOf(line: number): number {
    return this.#starts[line] ?? this.endOf(line);
  }

  endOf(line: number): number {
    return this.#ends[Math.min(line, this.#ends.length - 1)] as number;
  }
}

/** For a file that esbuild did not touch. Its lines are where they were, below the loader's. */
function uncompiledOffsets(code: Lines, source: Lines, mapping: Mapping): SourceOffsets {
  const map = new SourceMap(mapping);
  const original = (offset: number): number => {
    const line = code.lineAt(offset);
    return source.startOf(line - 1) + map.original({ line, column: offset - code.startOf(line) }).column;
  };
  return { first: code.startOf(1), start: original, end: original };
}

function anchorsOf(code: Lines, source: Lines, mappings: string, shifts: readonly Shift[]): Anchor[] {
  const { TraceMap, decodedMappings } = lazy.traceMapping();
  const shiftsByLine = new Map<number, Shift[]>();
  for (const shift of shifts) shiftsByLine.get(shift[0])?.push(shift) ?? shiftsByLine.set(shift[0], [shift]);
  return decodedMappings(new TraceMap({ version: 3, sources: [''], names: [], mappings })).flatMap((segments, line) =>
    segments.flatMap((segment) => {
      if (segment.length === 1) return [];
      const column = shiftColumn(shiftsByLine.get(line) ?? [], segment[0]);
      return { code: code.startOf(line + 1) + column, source: source.startOf(segment[2]) + segment[3] };
    }),
  );
}

/** A source map says where tokens start, and V8's ranges also start and end just after one. */
function compiledOffsets(text: string, code: Lines, source: Lines, anchors: readonly Anchor[]): SourceOffsets {
  const tokenStarts = anchors.map((anchor) => anchor.source).sort((a, b) => a - b);
  const anchorBy = (offset: number): number => lastAtMost(anchors, offset, (anchor) => anchor.code);

  const end = (offset: number): number => {
    const anchor = anchors[anchorBy(offset - 1)];
    if (!anchor) return 0;
    // Only a template literal is a token of several lines.
    const lines =
      code.lineAt(anchor.code + text.slice(anchor.code, offset).trimEnd().length) - code.lineAt(anchor.code);
    const lineEnd = source.endOf(source.lineAt(anchor.source) + lines);
    const next = tokenStarts[lastAtMost(tokenStarts, anchor.source, Number) + 1];
    return Math.min(lineEnd, next ?? lineEnd);
  };
  const start = (offset: number): number => {
    const anchor = anchors[anchorBy(offset)];
    return anchor?.code === offset ? anchor.source : end(offset);
  };
  return { first: anchors[0]?.code ?? text.length, start, end };
}

export function sourceOffsets(code: string, source: string, mapping: Mapping): SourceOffsets {
  const [codeLines, sourceLines] = [new Lines(code), new Lines(source)];
  if (mapping.mappings === undefined) return uncompiledOffsets(codeLines, sourceLines, mapping);
  const anchors = anchorsOf(codeLines, sourceLines, mapping.mappings, mapping.shifts);
  // esbuild places what it makes up, such as the block that names a class, at the top of the source.
  const genuine = anchors.filter((anchor, index) => anchor.source > 0 || index === 0);
  return compiledOffsets(code, codeLines, sourceLines, genuine);
}

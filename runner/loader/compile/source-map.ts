import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import lazy from '../../system/lazy.cts';
import type { Copy, Mapping, Shift } from './compiled.ts';
import { shiftColumn, unshiftColumn } from './edits.ts';

/** Lines count from 1 and columns from 0, as in a syntax tree. */
export interface Point {
  line: number;
  column: number;
}

/** `inner` leads into a text that `outer` leads on from. The result goes the whole way. */
export function chainMappings(inner: string | undefined, outer: string | undefined): string | undefined {
  if (inner === undefined || outer === undefined) return inner ?? outer;
  const { TraceMap, decodedMappings, encodedMappings, presortedDecodedMap, traceSegment } = lazy.traceMapping();
  const empty = { version: 3 as const, sources: [''], names: [] };
  const onward = new TraceMap({ ...empty, mappings: outer });
  const mappings = decodedMappings(new TraceMap({ ...empty, mappings: inner })).map((segments) =>
    segments.flatMap((segment): SourceMapSegment[] => {
      const end = segment.length > 1 && traceSegment(onward, segment[2] as number, segment[3] as number);
      return end && end.length !== 1 ? [[segment[0], 0, end[2], end[3]]] : [];
    }),
  );
  return encodedMappings(presortedDecodedMap({ ...empty, mappings }));
}

/** From the code that runs, less the loader's first line, back to the source. */
export class SourceMap {
  readonly #segments: readonly (readonly SourceMapSegment[])[] | undefined;
  readonly #shifts = new Map<number, Shift[]>();
  readonly #copies: readonly Copy[];

  constructor({ mappings, shifts, copies = [] }: Mapping) {
    this.#copies = copies;
    for (const shift of shifts) this.#shifts.get(shift[0])?.push(shift) ?? this.#shifts.set(shift[0], [shift]);
    if (mappings === undefined) return;
    const { TraceMap, decodedMappings } = lazy.traceMapping();
    this.#segments = decodedMappings(new TraceMap({ version: 3, sources: [''], names: [], mappings }));
  }

  /** The source of a point in the code that runs. */
  original({ line: lineRun, column }: Point): Point {
    const [copy, origin] = this.#copies.findLast(([first]) => first <= lineRun) ?? [0, 0];
    const line = lineRun - copy + origin;
    const shifts = this.#shifts.get(line - 1) ?? [];
    if (this.#segments) return this.#lookUp(line, (segment) => shiftColumn(shifts, segment[0]) <= column);
    return { line, column: unshiftColumn(shifts, column) };
  }

  /** The same for a frame of a stack. V8 places a call of an import at its bracket, and would have at its name. */
  originalOfFrame(point: Point): Point {
    const place = this.original(point);
    if (this.#segments) return place;
    const name = this.#shifts
      .get(place.line - 1)
      ?.find(([, start, before, after]) => before > 0 && after > before && start + before === place.column);
    return name ? { line: place.line, column: name[1] } : place;
  }

  /** The source of a point in the output of esbuild, such as an `import` statement that has since been removed. */
  originalOfStripped({ line, column }: Point): Point {
    return this.#segments ? this.#lookUp(line, (segment) => segment[0] <= column) : { line, column };
  }

  #lookUp(line: number, startsBefore: (segment: SourceMapSegment) => boolean): Point {
    // esbuild's helpers stand above the code and have no source; the nearest code below is the best answer.
    for (let index = line - 1; index < (this.#segments?.length ?? 0); index++) {
      const segments = this.#segments?.[index] ?? [];
      const segment = (index === line - 1 ? segments.findLast(startsBefore) : undefined) ?? segments[0];
      if (segment && segment.length !== 1) return { line: segment[2] + 1, column: segment[3] };
    }
    return { line: 1, column: 0 };
  }
}

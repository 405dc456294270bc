import { pathToFileURL } from 'node:url';
import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import lazy from '../../system/lazy.cts';
import type { Transformed } from './compiled.ts';
import { shiftColumn, splitLines } from './edits.ts';

const PAUSE = 'debugger;';

/** The comment that gives a script its source map, with the source inside. */
export function inlineSourceMap(path: string, source: string, mappings: SourceMapSegment[][]): string {
  const { encodedMap, presortedDecodedMap } = lazy.traceMapping();
  const sources = [pathToFileURL(path).href];
  const map = encodedMap(presortedDecodedMap({ version: 3, sources, sourcesContent: [source], names: [], mappings }));
  return `\n//# source${'MappingURL'}=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

/** A mapping for each word of a file that was not compiled. */
function identity(source: string): SourceMapSegment[][] {
  return splitLines(source).map((text, line) =>
    Array.from(text.matchAll(/[\w$]+/g), ({ index }): SourceMapSegment => [index, 0, line, index]),
  );
}

/**
 * The code with a source map. Debuggers disagree about a script that starts at line -1, so the loader's own first line
 * is joined to the next. With `pause`, the script stops before its first statement.
 */
export function debuggableScript(path: string, source: string, transformed: Transformed, pause: boolean): string {
  const { decodedMappings, TraceMap } = lazy.traceMapping();
  const { mappings, shifts } = transformed.mapping();
  const lines =
    mappings === undefined
      ? identity(source)
      : decodedMappings(new TraceMap({ version: 3, sources: [''], names: [], mappings }));
  const headerLength = transformed.code.indexOf('\n');
  const preface = pause ? PAUSE : '';
  const moved = lines.map((segments, line) => {
    const shiftsOfLine = shifts.filter(([shifted]) => shifted === line);
    const indent = line === 0 ? headerLength + preface.length : 0;
    return segments.map(
      ([column, ...rest]) => [indent + shiftColumn(shiftsOfLine, column), ...rest] as SourceMapSegment,
    );
  });
  if (pause) moved[0] = [[headerLength, 0, 0, 0], ...(moved[0] ?? [])];
  return transformed.code.replace('\n', preface) + inlineSourceMap(path, source, moved);
}

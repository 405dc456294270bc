import { basename } from 'node:path';
import type { EncodedSourceMap, SourceMapSegment } from '@jridgewell/trace-mapping';
import { splitLines } from '../../loader/compile/edits.ts';
import lazy from '../../system/lazy.cts';
import type { Output } from '../../system/pipeline.ts';
import type { Compiled } from './transformer.ts';

const MAP_COMMENT = /\n?\/\/[#@] sourceMappingURL=(?:data:[^,\s]*base64,([\w+/=]+)|\S*)\s*$/;

/** For code without a map: each word is taken to have kept its place, as far as the source reaches. */
function inPlace(code: string, source: string): SourceMapSegment[][] {
  const lines = splitLines(source);
  return splitLines(code).map((text, index) => {
    const line = Math.min(index, lines.length - 1);
    const end = lines[line]?.length ?? 0;
    return Array.from(text.matchAll(/[\w$]+|\S/g), ({ index: at }) => [at, 0, line, Math.min(at, end)]);
  });
}

/** A map may have more sources than the file. What comes from those has no place in it. */
function intoFile(map: EncodedSourceMap, path: string): SourceMapSegment[][] {
  const { AnyMap, decodedMappings } = lazy.traceMapping();
  const traced = new AnyMap({ ...map, sources: map.sources ?? [], names: map.names ?? [] });
  const isOwn = traced.sources.map(
    (name, _, all) => all.length === 1 || !name || basename(name.replace(/\?.*/, '')) === basename(path),
  );
  return decodedMappings(traced).map((segments) =>
    segments.flatMap((one): SourceMapSegment[] =>
      one.length > 1 && isOwn[one[1] as number] !== false ? [[one[0], 0, one[2] as number, one[3] as number]] : [],
    ),
  );
}

/** The code, with one map into the file at `path`, whose text is `source`. */
export function toOutput({ code: given, map: givenMap, coversSource }: Compiled, path: string, source: string): Output {
  if (given === source) return { code: source };
  const comment = MAP_COMMENT.exec(given);
  const code = comment ? given.slice(0, comment.index) : given;
  const text = givenMap || (comment?.[1] && Buffer.from(comment[1], 'base64').toString());
  const map = (text && typeof text === 'string' ? JSON.parse(text) : text) as EncodedSourceMap | undefined;
  const segments = map?.mappings ? intoFile(map, path) : inPlace(code, source);
  const { encodedMappings, presortedDecodedMap } = lazy.traceMapping();
  return {
    code,
    coversSource,
    mappings: encodedMappings(presortedDecodedMap({ version: 3, sources: [''], names: [], mappings: segments })),
  };
}

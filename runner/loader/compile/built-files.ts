// Files that were compiled before the run, and name a source map.
import { dirname, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { StackFrame } from '../../../src/events.ts';
import lazy from '../../system/lazy.cts';
import { isFile, stampOf } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';

type TraceMap = InstanceType<ReturnType<typeof lazy.traceMapping>['TraceMap']>;

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(.+?)\s*$/;
const MOST_MAPS = 50;

/** Reading a map is slow, and a test that fails often has the same frames each time. */
const maps = new Map<string, { readonly stamp: string; readonly map: TraceMap | undefined }>();

function readMap(path: string): TraceMap | undefined {
  const text = readText(path).trimEnd();
  const name = MAP_COMMENT.exec(text.slice(text.lastIndexOf('\n') + 1))?.[1];
  if (!name) return undefined;
  const inline = /^data:[^,]*;base64,(.*)/.exec(name)?.[1];
  const mapPath = inline ? path : resolve(dirname(path), decodeURI(name));
  const json = inline ? Buffer.from(inline, 'base64').toString() : readText(mapPath);
  return new (lazy.traceMapping().AnyMap)(json, pathToFileURL(mapPath).href);
}

function mapOf(path: string): TraceMap | undefined {
  const stamp = stampOf(path);
  if (maps.get(path)?.stamp !== stamp) {
    if (maps.size === MOST_MAPS) maps.clear();
    // If the map is broken, this entry stays, and it is not read again.
    maps.set(path, { stamp, map: undefined });
    maps.set(path, { stamp, map: readMap(path) });
  }
  return maps.get(path)?.map;
}

/** The frame's place in the source, if its file is the project's own and that source is there. */
export function inSourceOfBuiltFile(frame: StackFrame): StackFrame {
  if (!/\.[cm]?js$/.test(frame.file) || frame.file.includes(`${sep}node_modules${sep}`)) return frame;
  try {
    const map = mapOf(frame.file);
    if (!map) return frame;
    const place = lazy.traceMapping().originalPositionFor(map, { line: frame.line, column: frame.column - 1 });
    if (place.source === null) return frame;
    const file = fileURLToPath(place.source);
    return isFile(file) ? { ...frame, file, line: place.line, column: place.column + 1 } : frame;
  } catch {
    // A map that is missing or broken leaves the frame as true as it was.
    return frame;
  }
}

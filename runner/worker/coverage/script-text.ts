import type { Profiler } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import type { CompiledModule } from '../../loader/compile/compiled-module.ts';
import { chainMappings } from '../../loader/compile/source-map.ts';
import type { Loader } from '../../loader/modules/loader.ts';
import type { ScriptText } from '../../protocol.ts';
import { hashedName } from '../../system/checksummed-file.ts';
import { distDir } from '../../system/install.ts';
import { isWithin } from '../../system/paths.ts';
import { isFile } from '../../system/real-fs.ts';
import { readText } from '../../system/text.ts';

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json[^,]*;base64,([\w+/=]+)/g;

/** What Node knows of a script that names a source map. */
export interface CachedSourceMap {
  readonly lineLengths: number[];
  readonly data: { readonly sources: string[]; readonly mappings: string } | null;
}

function pathOf(url: string): string | undefined {
  try {
    return url.startsWith('file:') ? fileURLToPath(url) : url;
  } catch {
    return undefined;
  }
}

/** Undefined for a script of Node's, of a package or of tmock. */
export function projectPathOf(url: string, { layout }: Loader): string | undefined {
  const path = url.startsWith('node:') ? undefined : pathOf(url);
  return path && !layout.isInPackage(path) && !isWithin(distDir, path) ? path : undefined;
}

/** When V8 first reports a script, its first range spans all of it. */
export function lengthOf({ functions }: Profiler.ScriptCoverage): number | undefined {
  return functions[0]?.ranges[0]?.endOffset;
}

/** Undefined if the project's tools have made other code of the file, and left no source map. */
export function compiledText({ path, source, transformed, output }: CompiledModule): ScriptText | undefined {
  if (output && output.mappings === undefined && output.code !== source) return undefined;
  const isLowered = output?.coversSource;
  return { path, source, compiled: { code: transformed.code, mapping: transformed.mapping() }, isLowered };
}

/** The text of a module that a hook on `require` has compiled, if that left an inline source map. */
export function hookedText({ path, source: hooked, transformed }: CompiledModule): ScriptText | undefined {
  try {
    const [, encoded = ''] = [...hooked.matchAll(INLINE_MAP)].at(-1) ?? [];
    const { mappings } = JSON.parse(Buffer.from(encoded, 'base64').toString());
    const own = transformed.mapping();
    const mapping = { ...own, mappings: chainMappings(own.mappings, String(mappings)) };
    return { path, source: readText(path), compiled: { code: transformed.code, mapping }, isLowered: true };
  } catch {
    return undefined;
  }
}

/** The text of a script that Node itself loaded. Undefined if nothing leads from the script to the file. */
export function foreignText(
  path: string,
  script: Profiler.ScriptCoverage,
  map?: CachedSourceMap,
): ScriptText | undefined {
  if (!isFile(path)) return undefined;
  const source = readText(path);
  const extra = (lengthOf(script) ?? 0) - source.length;
  if (map?.data?.sources.length === 1 && pathOf(map.data.sources[0] as string) === path)
    return { path, source, foreign: { map: { mappings: map.data.mappings, lineLengths: map.lineLengths } } };
  // Where Node strips types, it keeps every place and adds a comment.
  const comments = [script.url, path].map((name) => `\n\n//# sourceURL=${name}`.length);
  if (extra === 0 || comments.some((length) => extra === length || extra === length + 1)) return { path, source };
  // `require` leaves a byte order mark in.
  return extra === 1 ? { path, source, foreign: { start: 1 } } : undefined;
}

/** The same in every worker. */
export function idOf({ path, source, compiled, foreign }: ScriptText): string {
  return `${hashedName(compiled?.code ?? JSON.stringify(foreign ?? {}))} ${hashedName(source)} ${path}`;
}

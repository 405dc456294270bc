import type { Profiler } from 'node:inspector';
import type { CoverageMap, CoverageMapData } from 'istanbul-lib-coverage';
import { stripTypes } from '../../loader/compile/strip-types.ts';
import { loadLibrary } from '../../system/install.ts';
import { readText } from '../../system/text.ts';
import type { Counts } from './counts.ts';
import { toSourceRanges } from './source-ranges.ts';

const COMMENTS_AND_EMPTY_EXPORTS = /\/\*[\s\S]*?\*\/|\/\/.*|^#!.*|export \{\};/g;

/** A file of types alone is never loaded, and no test could cover it. */
function hasCode(source: string, path: string): boolean {
  try {
    const { code } = stripTypes(source, path, { format: 'module', compilerOptions: {} });
    return code.replace(COMMENTS_AND_EMPTY_EXPORTS, '').trim() !== '';
  } catch {
    return true;
  }
}

/** The name is the converter's sign for a file of which nothing ran. */
function neverLoaded(source: string): Profiler.FunctionCoverage[] {
  const ranges = [{ startOffset: 0, endOffset: source.length, count: 0 }];
  return [{ functionName: '(empty-report)', isBlockCoverage: true, ranges }];
}

async function convert(path: string, source: string, ranges: Profiler.FunctionCoverage[]): Promise<CoverageMapData> {
  // The ranges are the source's already, so the converter must follow no map that the source names.
  const unmapped = source.replaceAll('sourceMappingURL', 'sourceMapping___');
  const converter = loadLibrary<typeof import('v8-to-istanbul')>('v8-to-istanbul')(path, 0, { source: unmapped });
  await converter.load();
  converter.applyCoverage(ranges);
  return converter.toIstanbul();
}

export function createCoverageMap(): CoverageMap {
  return loadLibrary<typeof import('istanbul-lib-coverage')>('istanbul-lib-coverage').createCoverageMap();
}

export interface Measured {
  readonly map: CoverageMap;
  /** The text that each file's figures refer to. */
  readonly sources: ReadonlyMap<string, string>;
}

export async function measure(files: readonly string[], counts: Counts, withUnloaded: boolean): Promise<Measured> {
  const map = createCoverageMap();
  const sources = new Map<string, string>();
  for (const path of files) {
    const scripts = counts.scriptsOf(path);
    // If the file changed during the run, the text that ran last is the one reported.
    const source = scripts.at(-1)?.text.source ?? readText(path);
    if (source.trim() === '' || (scripts.length === 0 && !(withUnloaded && hasCode(source, path)))) continue;
    sources.set(path, source);
    if (scripts.length === 0) map.merge(await convert(path, source, neverLoaded(source)));
    for (const { text, functions } of scripts)
      if (text.source === source) map.merge(await convert(path, source, toSourceRanges(functions, text)));
  }
  return { map, sources };
}

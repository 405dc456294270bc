import { mainRegistry } from '../../loader/modules/main-thread.ts';
import type { ScriptText } from '../../protocol.ts';
import { printError } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { messageOf, readText } from '../../system/text.ts';
import { loaderAnchors } from './anchors.ts';
import { toFileCoverage } from './convert.ts';
import type { Counts } from './counts.ts';
import { type MeasuredFile, sumOf } from './coverage-map.ts';
import { carryOver } from './foreign-counts.ts';
import type { CountedScript } from './hints.ts';

type LoaderText = Pick<ScriptText, 'source'> & Required<Pick<ScriptText, 'compiled'>>;

const NO_MAPPING = { mappings: '', shifts: [] };

/** The code that a worker would have run for a file. */
function compile(path: string, settings: Settings): LoaderText | undefined {
  // Declarations need not be valid as code.
  if (/\.d\.[cm]?ts$/.test(path)) return { source: readText(path), compiled: { code: '', mapping: NO_MAPPING } };
  try {
    const { source, transformed } = mainRegistry(settings).loader.compiler.compile(path);
    return { source, compiled: { code: transformed.code, mapping: transformed.mapping() } };
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    printError(`Coverage leaves out ${displayPath(settings.root, path)}, which does not compile: ${cause}`);
    return undefined;
  }
}

function uncounted({ source, compiled: { code, mapping } }: LoaderText): CountedScript {
  return { code, source, anchors: loaderAnchors(code, source, mapping), functions: [] };
}

/** Every script of the file, as code of the loader's. */
function scriptsOf(path: string, counts: Counts, settings: Settings): CountedScript[] {
  const all = counts.scriptsOf(path);
  // If the file changed during the run, the text that ran last is the one reported.
  const latest = all.filter(({ text }) => text.source === all.at(-1)?.text.source);
  const own = latest.flatMap(({ text: { source, compiled }, functions }) =>
    compiled ? { ...uncounted({ source, compiled }), functions } : [],
  );
  if (own.length > 0 && own.length === latest.length) return own;
  const text = own[0] ? undefined : compile(path, settings);
  const model = own[0] ?? (text && uncounted(text));
  if (!model) return [];
  const foreign = latest.filter((script) => !script.text.compiled && script.text.source === model.source);
  return [...own, { ...model, functions: carryOver(foreign, model.anchors, model.code.length) }];
}

/** The figures of these files, whether or not they were loaded. */
export async function measure(paths: readonly string[], counts: Counts, settings: Settings): Promise<MeasuredFile[]> {
  const loaded = new Set(counts.paths);
  const files: MeasuredFile[] = [];
  for (const path of paths) {
    const scripts = scriptsOf(path, counts, settings);
    const parts = await Promise.all(scripts.map((script) => toFileCoverage(path, script, settings.coverage)));
    const [first, ...rest] = parts.filter((data) => data !== undefined);
    if (!first) continue;
    const hasCode = [first.s, first.f].some((counters) => Object.keys(counters).length > 0);
    // Other runners list a file of types too.
    if (hasCode || settings.coverage.selections)
      files.push({ source: scripts[0]?.source ?? '', isLoaded: loaded.has(path), data: sumOf([first, ...rest]) });
  }
  return files;
}

import { printError } from '../../run/terminal.ts';
import type { Settings } from '../../settings/settings.ts';
import { displayPath } from '../../system/paths.ts';
import { messageOf } from '../../system/text.ts';
import { loaderAnchors } from './anchors.ts';
import { toFileCoverage } from './convert.ts';
import type { Counts } from './counts.ts';
import { type MeasuredFile, sumOf } from './coverage-map.ts';
import { carryOver } from './foreign-counts.ts';
import type { CountedScript } from './hints.ts';
import { type LoaderText, ReportCompiler } from './report-compiler.ts';

function uncounted({ source, compiled: { code, mapping } }: LoaderText): CountedScript {
  return { code, source, anchors: loaderAnchors(code, source, mapping), functions: [] };
}

async function compile(path: string, compiler: ReportCompiler): Promise<CountedScript | undefined> {
  try {
    return uncounted(await compiler.compile(path));
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    printError(`Coverage leaves out ${displayPath(compiler.settings.root, path)}, which does not compile: ${cause}`);
    return undefined;
  }
}

/** Every script of the file, as code of the loader's. */
async function scriptsOf(path: string, counts: Counts, compiler: ReportCompiler): Promise<CountedScript[]> {
  const all = counts.scriptsOf(path);
  // If the file changed during the run, the text that ran last is the one reported.
  const latest = all.filter(({ text }) => text.source === all.at(-1)?.text.source);
  const own = latest.flatMap(({ text: { source, compiled, isLowered }, functions }) =>
    compiled && !isLowered ? { ...uncounted({ source, compiled }), functions } : [],
  );
  if (own.length > 0 && own.length === latest.length) return own;
  const model = own[0] ?? (await compile(path, compiler));
  if (!model) return [];
  const foreign = latest.filter(({ text }) => (!text.compiled || text.isLowered) && text.source === model.source);
  return [...own, { ...model, functions: carryOver(foreign, model) }];
}

/** The figures of these files, whether or not they were loaded. */
export async function measure(paths: readonly string[], counts: Counts, settings: Settings): Promise<MeasuredFile[]> {
  const compiler = new ReportCompiler(settings);
  const loaded = new Set(counts.paths);
  const files: MeasuredFile[] = [];
  for (const path of paths) {
    const scripts = await scriptsOf(path, counts, compiler);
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

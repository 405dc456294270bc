import { basename, join, resolve } from 'node:path';
import { configuredFiles } from '../../plan/discover.ts';
import fastGlob from '../../plan/fast-glob.cts';
import type { OptionValues } from '../../settings/settings.ts';
import type { AdoptedProject } from '../../system/adopted.ts';
import { displayPath, toPosix } from '../../system/paths.ts';
import { isFile, realpath } from '../../system/real-fs.ts';
import { type Adoption, listOf, type Values } from './adoption.ts';
import { foreignConfigsIn, runnerOf } from './detect.ts';
import { mergeConfig } from './stand-ins.ts';
import { load, readValues, translate } from './translate.ts';

type Entry = string | Values;

/** Takes the list of projects out of `values`, or else from Vitest's workspace file. */
export async function takeProjects(values: Values, top: Adoption): Promise<Entry[]> {
  const owner = (top.runner === 'vitest' ? (values.test ?? {}) : values) as Values;
  const names =
    top.runner === 'vitest' ? ['ts', 'mts', 'js', 'mjs', 'json'].map((end) => `vitest.workspace.${end}`) : [];
  const listed = owner.projects ?? owner.workspace ?? names.find((name) => isFile(join(top.folder, name)));
  delete owner.projects;
  delete owner.workspace;
  const entries = typeof listed === 'string' ? await load(resolve(top.folder, listed), top) : listed;
  return Promise.all(listOf<Entry | (() => Entry)>(entries).map((one) => (typeof one === 'function' ? one() : one)));
}

/** The configuration of each project that the globs name. A folder without one has the runner's defaults. */
function configsAt(patterns: string[], top: Adoption): string[] {
  const globs = patterns.map((pattern) =>
    toPosix(pattern)
      .replace(/^(!?)<rootDir>/, '$1.')
      .replace(/\/$/, ''),
  );
  const options = { cwd: top.folder, onlyFiles: false, absolute: true, ignore: ['**/node_modules/**'] };
  const paths = [...(globs.includes('.') ? [top.folder] : []), ...fastGlob().sync(globs, options).sort()];
  return paths.flatMap((path) => {
    if (isFile(path)) return runnerOf(path) || basename(path) === 'package.json' ? resolve(path) : [];
    return (
      foreignConfigsIn(resolve(path)).find(({ runner }) => runner === top.runner)?.path ?? join(path, 'package.json')
    );
  });
}

async function adoptInline({ extends: base, ...own }: Values, topValues: Values, top: Adoption): Promise<Adoption> {
  const adoption = top.forProject(top.path);
  const inherited = typeof base === 'string' ? await load(resolve(top.folder, base), adoption) : base && topValues;
  const values = inherited ? mergeConfig(inherited as Values, own) : own;
  await takeProjects(values, adoption);
  await translate(values, adoption);
  return adoption;
}

export async function adoptProjects(entries: Entry[], topValues: Values, top: Adoption): Promise<Adoption[]> {
  const adoptions: Adoption[] = [];
  for (const path of configsAt(
    entries.filter((entry) => typeof entry === 'string'),
    top,
  )) {
    const adoption = top.forProject(path);
    const values = await readValues(adoption);
    await takeProjects(values, adoption);
    await translate(values, adoption);
    adoptions.push(adoption);
  }
  for (const entry of entries) if (typeof entry !== 'string') adoptions.push(await adoptInline(entry, topValues, top));
  return adoptions;
}

/** Says which files are each project's. A file runs once, so one that two projects include gets a warning. */
export function withFiles(settings: AdoptedProject['settings'][], top: Adoption): AdoptedProject[] {
  const taken = new Set<string>();
  const doubled: string[] = [];
  const projects = settings.map((own) => {
    const files = configuredFiles(own as typeof own & Pick<OptionValues, 'include' | 'exclude'>).map((path) =>
      realpath(path),
    );
    for (const path of files) taken.has(path) ? doubled.push(path) : taken.add(path);
    return { settings: own, files };
  });
  if (doubled[0] !== undefined)
    top.warn('"projects"', `include ${displayPath(top.folder, doubled[0])} twice; such a file runs only in the first`);
  return projects;
}

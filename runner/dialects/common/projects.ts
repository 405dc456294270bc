import { basename, join, resolve } from 'node:path';
import { configuredFiles } from '../../plan/discover.ts';
import fastGlob from '../../plan/fast-glob.cts';
import type { OptionValues } from '../../settings/settings.ts';
import type { AdoptedProject } from '../../system/adopted.ts';
import { displayPath, toPosix } from '../../system/paths.ts';
import { isFile, realpath } from '../../system/real-fs.ts';
import type { Adoption } from './adoption.ts';
import { runnerConfigsIn, runnerOf } from './detect.ts';

/** The configuration of each project that the globs name. A folder without one has the runner's defaults. */
export function projectConfigs(patterns: string[], top: Adoption): string[] {
  if (patterns.length === 0) return [];
  const globs = patterns.map((pattern) => toPosix(pattern).replace(/\/$/, ''));
  const options = { cwd: top.folder, onlyFiles: false, absolute: true, ignore: ['**/node_modules/**'] };
  const paths = [...(globs.includes('.') ? [top.folder] : []), ...fastGlob().sync(globs, options).sort()];
  return paths.flatMap((path) => {
    if (isFile(path)) return runnerOf(path, [top.runner]) || basename(path) === 'package.json' ? resolve(path) : [];
    return runnerConfigsIn(resolve(path), [top.runner])[0]?.path ?? join(path, 'package.json');
  });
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

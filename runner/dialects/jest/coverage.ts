// Which files Jest measures, and what its thresholds mean.
import { resolve } from 'node:path';
import type { CoverageLimits } from '../../../src/events.ts';
import type { FileSelection } from '../../settings/coverage.ts';
import { displayPath, toPosix } from '../../system/paths.ts';
import { statOf } from '../../system/real-fs.ts';
import type { Adoption } from '../common/adoption.ts';
import { useCoverage } from '../common/coverage.ts';
import { escapeRegExp, listOf, type Values } from '../common/values.ts';
import type { RootDir } from './root-dir.ts';

const GLOB_SYNTAX = /[*?{[]|[!+@]\(/;

/** One project's values, with the script's flags laid over them. */
interface Configured {
  readonly values: Values;
  readonly root: RootDir;
}

function selectionOf({ values, root }: Configured, run: Configured): FileSelection {
  // The flag takes a list as JSON.
  const given = listOf(run.values.collectCoverageFrom).flatMap((one) =>
    /^\["/.test(one) ? listOf(JSON.parse(one)) : one,
  );
  const globs = given.map((one) => one.replace(/^(!?)(?:<rootDir>|\.)\//, '$1'));
  const setupFiles = listOf(values.setupFiles).flatMap((name) => root.find(name) ?? []);
  return {
    root: run.root.path,
    globs: globs.every((one) => one.startsWith('!')) ? ['**', ...globs] : globs,
    pathIgnores: [
      ...root.patterns('coveragePathIgnorePatterns', values.coveragePathIgnorePatterns),
      ...setupFiles.map((path) => `^${escapeRegExp(toPosix(path))}$`),
      '/__mocks__/',
    ],
    allowsOutside: true,
    unloadedIn: globs.length > 0 ? listOf(values.roots ?? root.path).map((path) => root.resolve(path)) : [],
  };
}

/** The files of a path count together, and those of a glob one by one. Either takes them out of `global`. */
function filesOf(name: string, { context, globBase }: Adoption): CoverageLimits {
  if (name === 'global') return { isForRest: true, mayBeEmpty: true };
  const path = resolve(context.cwd, name);
  const relative = displayPath(globBase, path);
  if (GLOB_SYNTAX.test(name) && !statOf(path)) return { name, globs: [relative], perFile: true };
  return { name, prefix: relative && name.endsWith('/') ? `${relative}/` : relative };
}

/** `projects` say which of their files count, and `run` all else. */
export function adoptCoverage(adoption: Adoption, run: Configured, projects: readonly Configured[]): void {
  const { collectCoverage, coverageDirectory, coverageReporters, coverageThreshold } = run.values;
  useCoverage(adoption, {
    enabled: collectCoverage,
    reporter: coverageReporters ?? ['clover', 'json', 'lcov', 'text'],
    reportsDirectory: run.root.resolve(String(coverageDirectory ?? 'coverage')),
    followsIstanbul: run.values.coverageProvider !== 'v8',
    selections: (projects.length > 0 ? projects : [run]).map((project) => selectionOf(project, run)),
    thresholds: Object.entries(coverageThreshold ?? {}).map(([name, figures]) => ({
      key: `coverageThreshold.${name}`,
      figures,
      files: filesOf(name, adoption),
    })),
  });
}

import { flagsWithout } from '../common/flags.ts';
import { resultsInJsonReport } from '../common/json-results.ts';
import type { Comparison } from '../common/reader.ts';
import { escapeRegExp } from '../common/values.ts';

const REPLACED = [
  ...['watch', 'watchAll', 'collectCoverage', 'json', 'outputFile', 'reporters', 'bail'],
  // tmock runs every file, changed or not.
  ...['onlyChanged', 'onlyFailures', 'changedSince', 'changedFilesWithAncestor', 'lastCommit'],
];
const OF_PATHS = ['testPathPattern', 'testPathPatterns', 'runTestsByPath'];
const OF_PROJECTS = ['selectProjects', 'ignoreProjects'];

export const comparison: Comparison = {
  argsFor({ args, configFile, paths, projects, resultsFile }) {
    const ignored = projects.filter((name) => name.startsWith('!')).map((name) => `--ignoreProjects=${name.slice(1)}`);
    const selected = projects.filter((name) => !name.startsWith('!')).map((name) => `--selectProjects=${name}`);
    return [
      ...(paths.length > 0 ? paths.map((path) => `/${escapeRegExp(path)}(/|$)`) : args.positionals),
      ...flagsWithout(args, [
        ...REPLACED,
        ...(paths.length > 0 ? OF_PATHS : []),
        ...(projects.length > 0 ? OF_PROJECTS : []),
      ]),
      ...(configFile ? [`--config=${configFile}`] : []),
      ...selected,
      ...ignored,
      ...['--watchAll=false', '--coverage=false', '--bail=0', '--json', `--outputFile=${resultsFile}`],
    ];
  },
  resultsIn: resultsInJsonReport,
};

import { flagsWithout } from '../common/flags.ts';
import { resultsInJsonReport } from '../common/json-results.ts';
import type { Comparison } from '../common/reader.ts';
import { escapeRegExp } from '../common/values.ts';

const REPLACED = ['watch', 'watchAll', 'coverage', 'json', 'outputFile', 'reporters', 'bail'];

export const comparison: Comparison = {
  argsFor({ args, configFile, paths, projects, resultsFile }) {
    const ignored = projects.filter((name) => name.startsWith('!')).map((name) => `--ignoreProjects=${name.slice(1)}`);
    const selected = projects.filter((name) => !name.startsWith('!')).map((name) => `--selectProjects=${name}`);
    return [
      ...(paths.length > 0 ? paths.map((path) => `/${escapeRegExp(path)}(/|$)`) : args.positionals),
      ...flagsWithout(args, projects.length > 0 ? [...REPLACED, 'selectProjects', 'ignoreProjects'] : REPLACED),
      ...(configFile ? [`--config=${configFile}`] : []),
      ...selected,
      ...ignored,
      ...['--watchAll=false', '--coverage=false', '--bail=0', '--json', `--outputFile=${resultsFile}`],
    ];
  },
  resultsIn: resultsInJsonReport,
};

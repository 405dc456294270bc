import { flagsWithout } from '../common/flags.ts';
import { resultsInJsonReport } from '../common/json-results.ts';
import type { Comparison } from '../common/reader.ts';
import { filtersOf } from './args.ts';

const REPLACED = ['run', 'watch', 'ui', 'coverage', 'reporter', 'outputFile', 'bail'];

export const comparison: Comparison = {
  argsFor: ({ args, configFile, paths, projects, resultsFile }) => [
    'run',
    ...(paths.length > 0 ? paths : filtersOf(args)),
    ...flagsWithout(args, projects.length > 0 ? [...REPLACED, 'project'] : REPLACED),
    ...(configFile ? [`--config=${configFile}`] : []),
    ...projects.map((name) => `--project=${name}`),
    ...['--coverage.enabled=false', '--reporter=json', `--outputFile=${resultsFile}`],
  ],
  resultsIn: resultsInJsonReport,
};

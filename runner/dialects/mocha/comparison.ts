import { flagsWithout } from '../common/flags.ts';
import type { Comparison, RunnerResult } from '../common/reader.ts';

interface Entry {
  fullTitle: string;
  file?: string;
}

const keyOf = ({ file, fullTitle }: Entry): string => `${file}\0${fullTitle}`;

export const comparison: Comparison = {
  argsFor: ({ args, configFile, paths, resultsFile }) => [
    ...(paths.length > 0 ? paths : args.positionals),
    ...flagsWithout(args, ['reporter', 'reporter-option', 'watch', 'bail']),
    ...(configFile ? [`--config=${configFile}`] : []),
    ...['--no-bail', '--reporter=json', `--reporter-option=output=${resultsFile}`],
  ],
  resultsIn(text) {
    const { tests, passes, failures, pending } = JSON.parse(text) as Record<
      'tests' | 'passes' | 'failures' | 'pending',
      Entry[]
    >;
    const isTest = new Set(tests.map(keyOf));
    // A failed hook is among the failures, but not among the tests.
    const resultsOf = (entries: Entry[], status: RunnerResult['status']): RunnerResult[] =>
      entries.map((entry) => ({
        file: entry.file ?? '',
        name: isTest.has(keyOf(entry)) ? entry.fullTitle : undefined,
        status,
      }));
    return [...resultsOf(passes, 'passed'), ...resultsOf(failures, 'failed'), ...resultsOf(pending, 'skipped')];
  },
};

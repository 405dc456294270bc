import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { flagsWithout } from '../common/flags.ts';
import type { Comparison, RunnerResult } from '../common/reader.ts';

/** As much of Node's events as says what became of a test. */
interface TestEvent {
  readonly type: string;
  readonly data: {
    readonly name: string;
    readonly nesting: number;
    readonly file?: string;
    readonly line?: number;
    readonly skip?: unknown;
    readonly todo?: unknown;
    readonly details?: { readonly type?: string; readonly error?: { readonly failureType?: string } };
  };
}

/** Writes those events as they are, a line each. */
const REPORTER = `export default async function* (events) {
  for await (const { type, data } of events)
    if (/^test:(start|pass|fail)$/.test(type))
      yield JSON.stringify({ type, data }, (key, value) => (key === 'error' ? { failureType: value?.failureType } : value)) + '\\n';
}`;

function resultsIn(text: string): RunnerResult[] {
  const open: string[] = [];
  return text.split('\n').flatMap((line): RunnerResult[] => {
    if (line === '') return [];
    const { type, data }: TestEvent = JSON.parse(line);
    const { name, nesting, file = '', skip, todo, details } = data;
    if (type === 'test:start') {
      open.splice(nesting, Infinity, name);
      return [];
    }
    const isTodo = todo !== undefined && todo !== false;
    const status = type === 'test:fail' && !isTodo ? 'failed' : skip || isTodo ? 'skipped' : 'passed';
    // Node reports a file as a test if that declares none, or fails outside them.
    if (nesting === 0 && file.endsWith(name) && /\.[cm]?[jt]sx?$/.test(name) && data.line === 1)
      return [{ file, name: status === 'failed' ? undefined : '(whole file)', status }];
    // An event has the file that declares the test, which may be a helper.
    if (details?.type !== 'suite') return [{ file: '', name: [...open.slice(0, nesting), name].join(' '), status }];
    return status === 'failed' && details.error?.failureType !== 'subtestsFailed'
      ? [{ file: '', name: undefined, status }]
      : [];
  });
}

export const comparison: Comparison = {
  argsFor({ args, paths, resultsFile }) {
    const reporter = `${resultsFile}.reporter.mjs`;
    writeFileSync(reporter, REPORTER);
    return [
      ...flagsWithout(args, ['test-reporter', 'test-reporter-destination', 'watch', 'experimental-test-coverage']),
      ...[`--test-reporter=${pathToFileURL(reporter)}`, `--test-reporter-destination=${resultsFile}`],
      ...(paths.length > 0 ? paths : args.positionals),
    ];
  },
  resultsIn,
  streamsResults: true,
};

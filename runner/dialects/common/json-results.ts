import type { RunnerResult } from './reader.ts';

interface FileReport {
  name: string;
  status: string;
  assertionResults: { ancestorTitles: string[]; title: string; status: string; duration?: number }[];
}

/** Type tests never run, and the report puts their file's name around them as if it were a suite. */
function areTypeTests(tests: FileReport['assertionResults'], file: string): boolean {
  return tests.every(
    ({ ancestorTitles, duration }) => duration === undefined && file.endsWith(`/${ancestorTitles[0]}`),
  );
}

/** Reads the JSON report that Jest defined, and that others write too. */
export function resultsInJsonReport(text: string): RunnerResult[] {
  return (JSON.parse(text).testResults as FileReport[]).flatMap(({ name: file, status, assertionResults }) => {
    const outermost = areTypeTests(assertionResults, file) ? 1 : 0;
    const tests = assertionResults.map(
      (test): RunnerResult => ({
        file,
        name: [...test.ancestorTitles.slice(outermost), test.title].join(' '),
        status: test.status === 'passed' || test.status === 'failed' ? test.status : 'skipped',
      }),
    );
    const failedOutside = status === 'failed' && !tests.some((test) => test.status === 'failed');
    return failedOutside ? [...tests, { file, name: undefined, status }] : tests;
  });
}

import type { RunnerResult } from './reader.ts';

interface FileReport {
  name: string;
  status: string;
  assertionResults: { ancestorTitles: string[]; title: string; status: string }[];
}

/** Reads the JSON report that Jest defined, and that others write too. */
export function resultsInJsonReport(text: string): RunnerResult[] {
  return (JSON.parse(text).testResults as FileReport[]).flatMap(({ name: file, status, assertionResults }) => {
    const tests = assertionResults.map(
      (test): RunnerResult => ({
        file,
        name: [...test.ancestorTitles, test.title].join(' '),
        status: test.status === 'passed' || test.status === 'failed' ? test.status : 'skipped',
      }),
    );
    const failedOutside = status === 'failed' && !tests.some((test) => test.status === 'failed');
    return failedOutside ? [...tests, { file, name: undefined, status }] : tests;
  });
}

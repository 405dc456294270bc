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
    const isTyped = areTypeTests(assertionResults, file);
    // A type test's title is cut out of compiled code, with the escapes that the compiler gave it.
    const nameOf = (titles: string[]): string =>
      isTyped
        ? titles
            .slice(1)
            .join(' ')
            .replace(/\\(["'`\\])/g, '$1')
        : titles.join(' ');
    const tests = assertionResults.map(
      (test): RunnerResult => ({
        file,
        name: nameOf([...test.ancestorTitles, test.title]),
        status: test.status === 'passed' || test.status === 'failed' ? test.status : 'skipped',
      }),
    );
    const failedOutside = status === 'failed' && !tests.some((test) => test.status === 'failed');
    return failedOutside ? [...tests, { file, name: undefined, status }] : tests;
  });
}

import { readFileSync } from 'node:fs';
import { captureFailures } from 'tmock';
import { runProject } from '../support/project.ts';

const firstLines = (failures) => failures.map(({ message }) => message.split('\n')[0]);

/** The first line of each failure that `work` records. A promise if `work` is async. */
export function headlines(work): any {
  const failures: any = captureFailures(work);
  return failures instanceof Promise ? failures.then(firstLines) : firstLines(failures);
}

/** Runs a file of `cases/`, whose tests may fail or warn on purpose, as a project of its own. */
export function runCases(name: string, args: string[] = [], files = {}) {
  const source = readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');
  return runProject({ 'cases.test.ts': source, ...files }, args);
}

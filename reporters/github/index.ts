import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Reporter } from '../../src/events.ts';
import { causeOf, ReportError } from '../output/report-error.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import { formatAnnotations } from './annotations.ts';
import { formatJobSummary } from './job-summary.ts';

function appendJobSummary(path: string, results: Results): void {
  try {
    appendFileSync(path, formatJobSummary(results));
  } catch (error) {
    throw new ReportError(`Cannot write the job summary to ${path} (GITHUB_STEP_SUMMARY): ${causeOf(error)}.`);
  }
}

/** Annotations and the job summary. `log` prints the text that stands between them. */
export function createGithubReporter(results: Results, terminal: Terminal, log: Reporter): Reporter {
  return {
    onEvent(event) {
      if (event.type === 'runEnd') terminal.write(formatAnnotations(results, terminal));
      log.onEvent(event);
      const summary = terminal.env.GITHUB_STEP_SUMMARY;
      if (event.type === 'runEnd' && summary) appendJobSummary(resolve(terminal.cwd, summary), results);
    },
  };
}

import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Failure } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import type { TestResult } from '../results/test-result.ts';
import { formatParameters } from '../text/entry.ts';
import { describeFailedRuns, explainFailure } from '../text/failure.ts';
import { displayName } from '../text/names.ts';
import { oneLine, truncate } from '../text/printable.ts';
import { styleFor } from '../text/style.ts';
import { escapeWorkflowCommands, IN_TEXT } from '../text/workflow-commands.ts';

const MAX_MESSAGE = 4096;
const MAX_TITLE = 255;

/** GitHub wants paths from the root of the repository, and a run may start in a package below it. */
function repositoryPath(file: string, { cwd, env }: Terminal): string {
  const path = relative(env.GITHUB_WORKSPACE || cwd, resolve(cwd, file)).replaceAll(sep, '/');
  return path.startsWith('../') || isAbsolute(path) ? file : path;
}

function annotation(result: TestResult, failure: Failure, results: Results, terminal: Terminal): string {
  const { test } = result;
  const { file, line, column } = failure.location ?? { file: test.file, line: test.line, column: undefined };
  const tally = describeFailedRuns(result, results);
  const title = truncate(displayName(test) + (tally && ` (${tally})`), MAX_TITLE);
  const properties = Object.entries({ file: file && oneLine(repositoryPath(file, terminal)), line, col: column, title })
    .filter(([, value]) => value)
    .map(
      ([key, value]) =>
        `${key}=${escapeWorkflowCommands(String(value), IN_TEXT).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
    );
  const text = escapeWorkflowCommands(
    (explainFailure(failure, styleFor(false)) + formatParameters(test)).trimEnd(),
    IN_TEXT,
  );
  const message = truncate(text, MAX_MESSAGE).replace(/[%\r\n]/g, encodeURIComponent);
  return `::${result.status === 'failed' ? 'error' : 'warning'} ${properties.join(',')}::${message}\n`;
}

/** An error for each failure and a warning for each flake. GitHub shows ten a step, so each test's first comes first. */
export function formatAnnotations(results: Results, terminal: Terminal): string {
  let first = '';
  let further = '';
  for (const result of results.tests())
    result.failures.forEach(({ failure }, index) => {
      if (index === 0) first += annotation(result, failure, results, terminal);
      else further += annotation(result, failure, results, terminal);
    });
  return first + further;
}

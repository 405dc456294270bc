import type { Results } from '../results/results.ts';
import type { TestResult } from '../results/test-result.ts';
import { failureParagraphs, formatProperties, formatRerun } from '../text/entry.ts';
import { describeFailedRuns } from '../text/failure.ts';
import { escapeMarkup } from '../text/markup.ts';
import { displayName } from '../text/names.ts';
import { truncate } from '../text/printable.ts';
import { styleFor } from '../text/style.ts';
import { describePlan, formatTotals, summaryNotes } from '../text/summary.ts';
import { formatDuration } from '../text/units.ts';

/** GitHub drops a step's whole summary above 1 MiB. */
const MAX_BYTES = 900_000;
const MAX_DETAILS = 8000;

/** One line of HTML. Markdown is not read inside it, so users' text stays text. */
function formatEntry(result: TestResult, results: Results): string {
  const style = styleFor(false);
  const tally = describeFailedRuns(result, results);
  const failures = truncate(failureParagraphs(result, results, style).join('\n'), MAX_DETAILS);
  const details = [failures, formatProperties(result.properties, style), formatRerun(result, results, style)];
  const name = `<code>${escapeMarkup(displayName(result.test))}</code>`;
  const summary = `${result.status === 'failed' ? '❌' : '⚠️'} ${name}${tally && ` ${tally}`}`;
  return `<details><summary>${summary}</summary><pre>${escapeMarkup(details.filter(Boolean).join('\n'))}</pre></details>\n\n`;
}

export function formatJobSummary(results: Results): string {
  const tests = results.tests();
  const plan = describePlan(results.start);
  const facts = [
    `Took ${formatDuration(results.end?.duration ?? 0)}${plan && `, ${plan}`}.`,
    ...summaryNotes(results, tests),
  ];
  let text = `### tmock: ${formatTotals(results, styleFor(false))}\n\n${facts.join(' ')}\n\n`;

  const entries = [
    ...tests.filter(({ status }) => status === 'failed'),
    ...tests.filter(({ status, flaky }) => flaky && status === 'passed'),
  ];
  let bytes = 0;
  for (const [index, result] of entries.entries()) {
    const entry = formatEntry(result, results);
    bytes += Buffer.byteLength(entry);
    if (bytes > MAX_BYTES) return `${text}The log has ${entries.length - index} more.\n\n`;
    text += entry;
  }
  return text;
}

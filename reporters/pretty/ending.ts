import { fileKey } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import type { TestResult } from '../results/test-result.ts';
import {
  failureParagraphs,
  formatAttachments,
  formatProperties,
  formatRerun,
  formatSharedProperties,
} from '../text/entry.ts';
import { describeFailedRuns } from '../text/failure.ts';
import { displayName } from '../text/names.ts';
import { indent, oneLine } from '../text/printable.ts';
import { type Style, styleFor } from '../text/style.ts';
import { describePlan, formatTotals, summaryNotes } from '../text/summary.ts';
import { formatDuration, plural } from '../text/units.ts';

const MAX_FAILURES_SHOWN = 25;

function formatFailedEntry(result: TestResult, results: Results, style: Style, fileRemarks: string): string {
  const { test } = result;
  const label = result.status === 'failed' ? style.red('FAIL') : style.yellow('FLAKY');
  const tally = describeFailedRuns(result, results);
  const file = test.file && !test.fullName.includes(test.file) ? style.dim(` (${oneLine(test.file)})`) : '';
  const paragraphs = [
    ...failureParagraphs(result, results, style, MAX_FAILURES_SHOWN),
    fileRemarks + formatAttachments(result, style) + formatProperties(result.properties, style),
    formatRerun(result, results, style),
  ];
  const heading = `${style.bold(`${label} ${displayName(test)}`)}${file}${tally && ` ${tally}`}`;
  return `${heading}\n\n${indent(paragraphs.filter(Boolean).join('\n'), '  ')}\n`;
}

/** The failures in full, then the totals. `fileRemarksShown` is whether output from outside tests was printed before. */
export function writeEnding(results: Results, terminal: Terminal, fileRemarksShown: boolean): void {
  const style = styleFor(terminal.color);
  const tests = results.unsorted();
  const explained = new Set<string>();
  let text = '';
  for (const result of results.tests(({ status, flaky }) => status === 'failed' || flaky)) {
    const file = fileKey(result.test);
    // With --silent, this is the only place for what the file of a failed test printed.
    const isShown = fileRemarksShown || (result.test.kind === 'test' && !terminal.silent);
    const remarks = isShown || explained.has(file) ? undefined : results.files.get(file);
    if (remarks) explained.add(file);
    text += formatFailedEntry(result, results, style, remarks ? formatAttachments(remarks, style) : '');
    if (text.length > 1 << 20) {
      terminal.write(text);
      text = '';
    }
  }

  text += formatSharedProperties(results, style);
  const time = terminal.printTime ? ` in ${formatDuration(results.end?.duration ?? 0)}` : '';
  const files = new Set(tests.map(({ test }) => fileKey(test)).filter(Boolean)).size;
  const plan = describePlan(results.start);
  text += `${style.dim(`${plural(files, 'file')}${time}${plan && `, ${plan}`}`)}\n`;
  for (const note of summaryNotes(results, tests)) text += `${style.yellow(note)}\n`;
  terminal.write(`${text}${formatTotals(results, style)}\n`);
}

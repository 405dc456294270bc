import type { Failure, SourceLocation } from '../../src/events.ts';
import type { Results } from '../results/results.ts';
import type { FailureGroup, TestResult } from '../results/test-result.ts';
import { indent, oneLine, plainText, truncate } from './printable.ts';
import type { Style } from './style.ts';
import { formatLocation, plural } from './units.ts';

/** Generated code has lines of any length. */
const MAX_SOURCE_LINE = 240;

export function formatCodeFrame({ codeFrame, location }: Failure, style: Style): string {
  if (!codeFrame || !location) return '';
  const width = String(codeFrame.firstLine + codeFrame.lines.length - 1).length;
  const shown = (source: string) => oneLine(source.replace(/\r$/, '').replaceAll('\t', '  '));
  let text = '';
  codeFrame.lines.forEach((source, offset) => {
    const line = codeFrame.firstLine + offset;
    const gutter = `${String(line).padStart(width)} |`;
    const code = ` ${truncate(shown(source), MAX_SOURCE_LINE)}`.trimEnd();
    if (line !== location.line) text += `${style.dim(`  ${gutter}${code}`)}\n`;
    else {
      text += `${style.red('>')} ${style.dim(gutter)}${code}\n`;
      const column = shown(source.slice(0, Math.max(0, location.column - 1))).length;
      if (column < MAX_SOURCE_LINE)
        text += `${style.dim(`  ${' '.repeat(width)} |`)} ${' '.repeat(column)}${style.red('^')}\n`;
    }
  });
  return text;
}

function formatDiff(diff: string, style: Style): string {
  const lines = plainText(diff).trimEnd().split('\n');
  const colored = lines.map((line) => (line[0] === '-' ? style.green(line) : line[0] === '+' ? style.red(line) : line));
  return `${style.green('- expected')}  ${style.red('+ actual')}\n${colored.join('\n')}\n`;
}

export function formatStack({ stack = [], location }: Failure, style: Style): string {
  const isLocation = (frame: SourceLocation) => frame.file === location?.file && frame.line === location.line;
  if (stack.every(isLocation)) return '';
  return stack
    .map((frame) => (frame.name ? `${oneLine(frame.name)} (${formatLocation(frame)})` : formatLocation(frame)))
    .map((frame) => `${style.dim(`at ${frame}`)}\n`)
    .join('');
}

export function formatTraces({ traces = [] }: Failure, style: Style): string {
  return traces
    .map(
      ({ text, location }) =>
        `Trace: ${plainText(text)}${location ? style.dim(` (${formatLocation(location)})`) : ''}\n`,
    )
    .join('');
}

/** The message with its traces and diff. */
export function explainFailure(failure: Failure, style: Style): string {
  const message = `${plainText(failure.message).trimEnd()}\n${formatTraces(failure, style)}`;
  return failure.diff ? `${message}\n${formatDiff(failure.diff, style)}` : message;
}

/** All that is known of a failure. */
export function formatFailure(failure: Failure, style: Style): string {
  const place = failure.location ? `${style.cyan(formatLocation(failure.location))}\n` : '';
  const source = place + formatCodeFrame(failure, style) + formatStack(failure, style);
  return explainFailure(failure, style) + (source && `\n${source}`);
}

/** As GoogleTest words it: the place first, and no code frame. */
export function formatFailurePlaceFirst(failure: Failure, style: Style, afterPlace = ''): string {
  const place = failure.location ? `${oneLine(failure.location.file)}:${failure.location.line}` : 'unknown file';
  return `${place}${afterPlace}\n${explainFailure(failure, style)}${indent(formatStack(failure, style), '  ')}`.trimEnd();
}

/** How often and when a failure came, unless it came once and on time. */
export function occurrenceOf({ count, iteration, late }: FailureGroup, results: Results): string {
  const when = late ? 'after the test had ended' : '';
  const often = count > 1 ? `${count} times` : '';
  const first = results.repeating ? `${count > 1 ? 'first ' : ''}in iteration ${iteration}` : '';
  const text = [often, first, when].filter(Boolean).join(', ');
  return text && `${text[0]?.toUpperCase()}${text.slice(1)}:`;
}

/** What the verdict rests on when that is more than one attempt, such as `failed 5 of 50`. */
export function describeFailedRuns(result: TestResult, results: Results): string {
  const { failedRuns, failedAttempts, runs } = result;
  if (result.flaky) {
    const rule = results.start.failOnFlaky ? ', which --fail-on-flaky counts as a failure' : '';
    return `flaky: passed on attempt ${failedAttempts + 1}${rule}`;
  }
  if (!results.repeating) return failedAttempts > 1 ? `failed all ${failedAttempts} attempts` : '';
  if (failedRuns === 0) return runs > 0 ? `passed ${runs} of ${runs}` : '';
  // An entry that is no test exists only in the iterations that failed.
  if (result.test.kind !== 'test') return `failed ${plural(failedRuns, 'time')}`;
  return `failed ${failedRuns} of ${runs}${failedAttempts > failedRuns ? `, ${failedAttempts} failed attempts` : ''}`;
}

export function describeOmitted(omitted: number): string {
  return `${plural(omitted, 'more failure')} not shown.`;
}

import type { NoticeEvent, TestInfo } from '../../src/events.ts';
import type { Results } from '../results/results.ts';
import type { Attachments, Printed, TestResult } from '../results/test-result.ts';
import { describeOmitted, formatFailure, occurrenceOf } from './failure.ts';
import { indent, oneLine, plainText } from './printable.ts';
import { rerunCommand } from './rerun.ts';
import type { Style } from './style.ts';
import { formatLocation } from './units.ts';

export function formatOutput(output: Printed[], style: Style): string {
  let text = '';
  for (const chunk of output) text += indent(plainText(chunk.text), `${style.dim(`${chunk.stream} |`)} `);
  return text;
}

export function formatNotice({ level, text, location }: NoticeEvent, style: Style): string {
  const label = level === 'warning' ? style.yellow('Warning:') : style.cyan('Note:');
  return `${label} ${plainText(text).trimEnd()}\n${location ? `  ${style.dim(`at ${formatLocation(location)}`)}\n` : ''}`;
}

/** The properties of the run and of its suites, each under its owner's name. */
export function formatSharedProperties(results: Results, style: Style): string {
  return [['the run', results.properties] as const, ...results.suiteProperties()]
    .map(([owner, properties]) =>
      properties
        ? `${style.dim(`Properties of ${oneLine(owner)}:`)}\n${indent(formatProperties(properties, style), '  ')}`
        : '',
    )
    .join('');
}

export function formatProperties(properties: Map<string, string> | undefined, style: Style): string {
  let text = '';
  for (const [key, value] of properties ?? []) text += `${style.dim(`${oneLine(key)} = ${oneLine(value)}`)}\n`;
  return text;
}

export function formatAttachments({ output = [], notices = [] }: Attachments, style: Style): string {
  return formatOutput(output, style) + notices.map((notice) => formatNotice(notice, style)).join('');
}

export function formatParameters({ typeParam, valueParam }: TestInfo): string {
  const type = typeParam === undefined ? '' : `Type: ${oneLine(typeParam)}\n`;
  return valueParam === undefined ? type : `${type}Parameter: ${plainText(valueParam)}\n`;
}

/** The parameters and the distinct failures of an entry, as paragraphs. */
export function failureParagraphs(result: TestResult, results: Results, style: Style, limit = Infinity): string[] {
  const groups = result.failures;
  const omitted = groups.slice(limit).reduce((sum, group) => sum + group.count, result.omittedFailures);
  const paragraphs = groups.slice(0, limit).map((group, index) => {
    const number = groups.length > 1 ? style.red(`Failure ${index + 1}.`) : '';
    const occurrence = occurrenceOf(group, results);
    const heading = [number, occurrence && style.yellow(occurrence)].filter(Boolean).join(' ');
    return (heading && `${heading}\n`) + formatFailure(group.failure, style);
  });
  return [formatParameters(result.test), ...paragraphs, omitted ? `${describeOmitted(omitted)}\n` : ''].filter(Boolean);
}

export function formatRerun(result: TestResult, results: Results, style: Style): string {
  const command = rerunCommand(result, results.start);
  return command ? `${style.dim(result.replay?.order === undefined ? 'Rerun:' : 'Replay:')} ${command}\n` : '';
}

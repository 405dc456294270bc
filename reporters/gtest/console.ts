import { fileKey, type Reporter, type RunEvent, type TestInfo } from '../../src/events.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Results } from '../results/results.ts';
import { durationOf, groupBy } from '../results/suites.ts';
import type { Attachments, TestResult } from '../results/test-result.ts';
import { formatNotice, formatProperties, formatRerun, formatSharedProperties } from '../text/entry.ts';
import { describeFailedRuns, describeOmitted, formatFailurePlaceFirst, occurrenceOf } from '../text/failure.ts';
import { displayName } from '../text/names.ts';
import { oneLine, plainText } from '../text/printable.ts';
import { type Style, styleFor } from '../text/style.ts';
import { describePlan, summaryNotes } from '../text/summary.ts';
import { plural } from '../text/units.ts';

/** CTest calls a run skipped if this text is anywhere in its output, even when it exits with 1. */
const SKIPPED = '[  SKIPPED ]';
const HARMLESS_SKIPPED = '[   SKIP   ]';
/** Stands for a true skip until the text is written. No text of a user's can hold it, as controls are escaped. */
const SKIP_MARK = '\0';

function whereClause({ typeParam, valueParam }: TestInfo): string {
  const type = typeParam === undefined ? [] : [`TypeParam = ${oneLine(typeParam)}`];
  const parts = valueParam === undefined ? type : [...type, `GetParam() = ${oneLine(valueParam)}`];
  return parts.length > 0 ? `, where ${parts.join(' and ')}` : '';
}

const wasRun = ({ status }: TestResult): boolean => status === 'passed' || status === 'failed';

/** GoogleTest's console output. Skipped tests come last, when it is known whether the run has failed. */
class GtestReporter implements Reporter {
  /** By file, in the order in which they ran. */
  readonly #unwritten = new Map<string, Set<TestResult>>();
  readonly #writtenRemarks = new Set<Attachments>();
  readonly #results: Results;
  readonly #terminal: Terminal;
  readonly #style: Style;

  constructor(results: Results, terminal: Terminal) {
    this.#results = results;
    this.#terminal = terminal;
    this.#style = styleFor(terminal.color);
  }

  onEvent(event: RunEvent): void {
    if (event.type === 'runStart') {
      const plan = describePlan(event);
      const banner = `${this.#style.green('[==========]')} Running tests from ${plural(event.files, 'file')}.\n`;
      this.#write((plan && `Note: ${plan}.\n`) + (this.#terminal.brief ? '' : banner));
    } else if (event.type === 'lateFailure' || (event.type === 'testEnd' && !event.willRetry)) {
      const ended = this.#unwritten.get(fileKey(event.test)) ?? new Set();
      this.#unwritten.set(fileKey(event.test), ended.add(this.#results.resultOf(event.test)));
    } else if (event.type === 'fileEnd' && !this.#results.repeating) this.#write(this.#takeFile(fileKey(event)));
    else if (event.type === 'runEnd') {
      for (const file of [...this.#unwritten.keys(), '']) this.#write(this.#takeFile(file));
      this.#write(this.#formatEnding());
    }
  }

  #write(text: string): void {
    const { failed, end } = this.#results;
    const mark = failed || end?.stoppedBy ? HARMLESS_SKIPPED : SKIPPED;
    if (text) this.#terminal.write(text.replaceAll(SKIPPED, HARMLESS_SKIPPED).replaceAll(SKIP_MARK, mark));
  }

  #time(ms: number, suffix = ''): string {
    return this.#terminal.printTime ? ` (${Math.round(ms)} ms${suffix})` : '';
  }

  #formatAttachments({ output = [], notices = [] }: Attachments): string {
    const printed = plainText(output.map(({ text }) => text).join(''));
    const ended = printed === '' || printed.endsWith('\n') ? printed : `${printed}\n`;
    return ended + notices.map((notice) => formatNotice(notice, this.#style)).join('');
  }

  #takeFile(file: string): string {
    const tests = [...(this.#unwritten.get(file) ?? [])].filter(wasRun);
    const failed = tests.filter(({ status }) => status === 'failed');
    const remarks = this.#results.files.get(file);
    this.#unwritten.delete(file);
    let text = '';
    if (
      remarks &&
      !this.#writtenRemarks.has(remarks) &&
      ((!this.#terminal.brief && !this.#terminal.silent) || failed.length > 0)
    ) {
      this.#writtenRemarks.add(remarks);
      text += this.#formatAttachments(remarks);
    }
    if (this.#terminal.brief) return text + failed.map((result) => this.#formatTest(result)).join('');

    for (const [suite, members] of groupBy(tests, ({ test }) => test.suite)) {
      const rule = `${this.#style.green('[----------]')} ${plural(members.length, 'test')} from ${oneLine(suite)}`;
      text += `${rule}\n${members.map((result) => this.#formatTest(result)).join('')}`;
      text += `${rule}${this.#time(durationOf(members), ' total')}\n\n`;
    }
    return text;
  }

  #formatTest(result: TestResult): string {
    const style = this.#style;
    const name = displayName(result.test);
    const time = this.#time(result.duration);
    let text = this.#terminal.brief ? '' : `${style.green('[ RUN      ]')} ${name}\n`;
    if (!this.#terminal.silent || result.replay) text += this.#formatAttachments(result);
    text += formatProperties(result.properties, style);
    if (!wasRun(result)) {
      const reason = result.skipReason ? `Skipped: ${plainText(result.skipReason)}\n` : '';
      return `${text}${reason}${style.green(SKIP_MARK)} ${name}${time}\n`;
    }
    for (const group of result.failures) {
      const occurrence = occurrenceOf(group, this.#results);
      text += `${occurrence && `${occurrence}\n`}${formatFailurePlaceFirst(group.failure, style, ': Failure')}\n\n`;
    }
    if (result.omittedFailures > 0) text += `${describeOmitted(result.omittedFailures)}\n`;
    const tally = describeFailedRuns(result, this.#results);
    if (tally) text += `${tally}\n`;
    if (result.status === 'passed') return `${text}${style.green('[       OK ]')} ${name}${time}\n`;
    text += formatRerun(result, this.#results, style);
    return `${text}${style.red('[  FAILED  ]')} ${name}${whereClause(result.test)}${time}\n`;
  }

  #formatEnding(): string {
    const style = this.#style;
    const { counts, end } = this.#results;
    const all = this.#results.tests();
    const tests = all.filter(({ status }) => status !== 'disabled');
    const skipped = tests.filter((result) => !wasRun(result));
    const failed = tests.filter(({ status }) => status === 'failed');
    const suites = new Set(tests.map(({ test }) => test.suite)).size;
    const listing = (mark: string, members: TestResult[]): string[] => [
      `${mark} ${plural(members.length, 'test')}, listed below:`,
      ...members.map(({ test }) => `${mark} ${displayName(test)}${whereClause(test)}`),
    ];

    let text = skipped.map((result) => this.#formatTest(result)).join('');
    for (const { status, test } of this.#terminal.brief ? [] : all)
      if (status === 'disabled') text += `${style.yellow('[ DISABLED ]')} ${displayName(test)}\n`;
    text += formatSharedProperties(this.#results, style);
    const ran = `${plural(tests.length, 'test')} from ${plural(suites, 'test suite')} ran.`;
    const lines = [
      ...summaryNotes(this.#results, all).map((note) => `Note: ${note}`),
      `${style.green('[==========]')} ${ran}${this.#time(end?.duration ?? 0, ' total')}`,
      `${style.green('[  PASSED  ]')} ${plural(counts.passed, 'test')}.`,
      ...(skipped.length > 0 ? listing(style.green(SKIP_MARK), skipped) : []),
      ...(failed.length > 0 ? listing(style.red('[  FAILED  ]'), failed) : []),
    ];
    if (failed.length > 0) lines.push('', ` ${plural(failed.length, 'FAILED TEST').toUpperCase()}`);
    if (counts.disabled > 0)
      lines.push('', style.yellow(`  YOU HAVE ${plural(counts.disabled, 'DISABLED TEST').toUpperCase()}`));
    return `${text}${text && '\n'}${lines.join('\n')}\n`;
  }
}

export function createGtestReporter(results: Results, terminal: Terminal): Reporter {
  return new GtestReporter(results, terminal);
}

import fc from 'fast-check';
import { createReporter } from '../../reporters/index.ts';
import { Results } from '../../reporters/results/results.ts';

/** `Suite.Name` in `file`. */
export function info(fullName: string, extra = {}) {
  const dot = fullName.indexOf('.');
  const names = { suite: fullName.slice(0, dot), name: fullName.slice(dot + 1), fullName };
  return { id: fullName, kind: 'test', file: 'a.test.ts', ...names, index: 0, ...extra };
}

export function runStart(extra = {}) {
  const versions = { formatVersion: 1, tmockVersion: '0.1.0', startedAt: '2025-03-04T05:06:07.000Z' };
  const plan = { files: 1, workers: 1, seed: 100, shuffle: false, repeat: 1, firstIteration: 0, failOnFlaky: false };
  return { type: 'runStart', ...versions, ...plan, command: ['npx', 'tmock', 'run'], selection: [], ...extra };
}

export const failure = (message: string, extra = {}) => ({ message, fatal: false, ...extra });

export function ended(test, status: string, extra = {}) {
  const failures = status === 'failed' ? [failure('boom')] : [];
  return { type: 'testEnd', test, iteration: 0, attempt: 0, at: 12, status, duration: 2, failures, ...extra };
}

export function printed(test, text: string, extra = {}) {
  return { type: 'output', file: test?.file ?? 'a.test.ts', test, iteration: 0, stream: 'stdout', text, ...extra };
}

export function late(test, message: string, iteration = 0) {
  return { type: 'lateFailure', test, iteration, failure: failure(message) };
}

export function fileRun(file: string, events, extra = {}) {
  const run = { file, iteration: 0, worker: 0, ...extra };
  return [{ type: 'fileStart', ...run, at: 5 }, ...events, { type: 'fileEnd', ...run, at: 5, duration: 40 }];
}

export function wholeRun(events, start = {}, end = {}) {
  return [runStart(start), ...events, { type: 'runEnd', duration: 50, ...end }];
}

export const toNdjson = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join('');

export function fold(events) {
  const results = new Results();
  for (const event of events) results.add(event);
  return results;
}

export function fakeTerminal(extra = {}) {
  const settings = { color: false, interactive: false, columns: 80, printTime: true, brief: false };
  const terminal = {
    ...settings,
    env: {},
    cwd: process.cwd(),
    text: '',
    write(text: string) {
      terminal.text += text;
    },
    ...extra,
  };
  return terminal;
}

/** What the named reporters print for these events. */
export async function report(names: string | string[], events, terminalSettings = {}): Promise<string> {
  const results = new Results();
  const terminal = fakeTerminal(terminalSettings);
  const reporters = await Promise.all([names].flat().map((name) => createReporter(name, results, terminal)));
  for (const event of events) {
    results.add(event);
    for (const reporter of reporters) reporter.onEvent(event);
  }
  return terminal.text;
}

/** Text made of the pieces that mean something to XML, HTML, a shell, a terminal, CTest or GitHub. */
export const awkwardText = fc.string({
  minLength: 1,
  maxLength: 8,
  unit: fc.constantFrom(
    ...'<>&"\'\\*?:-%,$`!#[] \t\r\n\0\b\x1b\x7f\x85\u2028\u202e\uffffaé😀',
    ...['\ud800', '\udc00', ']]>', '</script>', '<!--', '\x1b[31m', '\x1b[2J', '&amp;', '%0A', '$(id)'],
    ...['::error::', '\n::stop-commands::x', '\n  ::warning::', '##[error]', '[  SKIPPED ]', '[  SKI', 'PPED ]'],
  ),
});

/** A run in which `text` stands wherever a user's text can. */
export function runSaying(text: string, status = 'failed') {
  const names = { suite: text, name: text, fullName: `${text}.${text}`, file: text, valueParam: text, typeParam: text };
  const test = info('A.B', names);
  const location = { file: text, line: 1, column: 1 };
  const details = { location, diff: text, codeFrame: { firstLine: 1, lines: [text] }, traces: [{ text, location }] };
  const stack = [{ ...location, line: 2, name: text }];
  const failures = status === 'failed' ? [failure(text, { ...details, stack })] : [];
  const remark = { file: text, test, iteration: 0 };
  return wholeRun(
    fileRun(text, [
      printed(undefined, text, { file: text }),
      ...[...text].map((character) => printed(test, character)),
      printed(test, text, { stream: 'stderr' }),
      { type: 'notice', ...remark, level: 'warning', text, location },
      { type: 'property', ...remark, key: text, value: text },
      ended(test, status, { failures, skipReason: text }),
    ]),
  );
}

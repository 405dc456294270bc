import type { RunStartEvent } from '../../src/events.ts';
import type { TestResult } from '../results/test-result.ts';
import { UNPRINTABLE } from './printable.ts';

/** A `--filter` pattern for this name. What cannot be typed or shown is left to a wildcard. */
export function filterFor(fullName: string): string {
  return fullName.replace(/[\\*?:-]/g, '\\$&').replace(UNPRINTABLE, '?');
}

export function shellQuote(word: string, platform: NodeJS.Platform = process.platform): string {
  if (/^[\w./][\w./=:@+-]*$|^-[\w./=:@+-]+$/.test(word)) return word;
  if (platform === 'win32')
    return `"${word.replace(UNPRINTABLE, '?').replace(/(\\*)("|$)/g, (_, slashes, quote) => `${slashes}${slashes}${quote}${quote}`)}"`;
  if (word.search(UNPRINTABLE) < 0) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = (character: string) => Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
  return `$'${word.replace(/[\\']/g, '\\$&').replace(UNPRINTABLE, bytes)}'`;
}

/** The command that runs a failed entry again, if there is one. */
export function rerunCommand({ test, replay }: TestResult, start: RunStartEvent): string | undefined {
  if (test.kind === 'run') return undefined;
  const words = [...start.command];
  if (test.file && test.kind !== 'environment') words.push(test.file.startsWith('-') ? `./${test.file}` : test.file);
  if (test.project !== undefined) words.push('--project', test.project);

  if (replay?.order !== undefined) {
    // The order has been confirmed with the test alone.
    words.push('--filter', filterFor(test.fullName), '--order', replay.order);
    if (start.shuffle || start.repeat !== 1) words.push('--seed', String(replay.seed));
    if (replay.iteration !== 0) words.push('--iteration', String(replay.iteration));
  } else if (replay && (start.shuffle || start.repeat !== 1 || replay.iteration !== 0)) {
    // The failure may depend on the tests before it, so the whole file is replayed.
    words.push(...start.selection, ...(start.shuffle ? ['--shuffle'] : []), '--seed', String(replay.seed));
    if (replay.iteration !== 0) words.push('--iteration', String(replay.iteration));
  } else if (test.kind === 'test') words.push('--filter', filterFor(test.fullName));
  else words.push(...start.selection);
  return words.map((word) => shellQuote(word)).join(' ');
}

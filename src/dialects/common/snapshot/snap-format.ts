import naturalCompare from 'natural-compare';
import type { SnapshotRules } from '../rules.ts';

/** The content of a `.snap` file. tmock has no format of its own, so a project can go back to its old runner. */
export interface SnapFile {
  readonly rules: SnapshotRules;
  readonly header: string;
  readonly lineEnd: string;
  readonly entries: Map<string, string>;
}

const VERSION = '1';
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', 0: '\0', '\n': '' };

export function normalizeLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

export function escapeTemplate(text: string): string {
  // Half a surrogate pair cannot be written as UTF-8.
  return text.replace(/[`\\]|\$\{/g, '\\$&').replace(/\p{Cs}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

function unescapeLiteral(text: string): string {
  return text.replace(
    /\\(?:u\{([\da-f]{1,6})\}|u([\da-f]{4})|x([\da-f]{2})|([\s\S]))/gi,
    (_, long, short, byte, other) =>
      other ? (ESCAPES[other] ?? other) : String.fromCodePoint(Number.parseInt(long ?? short ?? byte, 16)),
  );
}

export function emptySnapFile(rules: SnapshotRules): SnapFile {
  return { rules, header: `// ${rules.name} Snapshot v${VERSION}, ${rules.guide}`, lineEnd: '\n', entries: new Map() };
}

function readEntries(text: string, name: string): Map<string, string> {
  let at = 0;
  const damaged = (): never => {
    const line = text.slice(0, at).split('\n').length;
    throw new Error(`${name} cannot be read at line ${line}. Mend it, or delete it to have it written afresh.`);
  };
  const skip = (pattern: RegExp): void => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) damaged();
    at = pattern.lastIndex;
  };
  const literal = (): string => {
    const quote = text.charAt(at);
    let end = at + 1;
    while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
    if (!/[`'"]/.test(quote) || end >= text.length) damaged();
    const value = unescapeLiteral(text.slice(at + 1, end));
    at = end + 1;
    return value;
  };

  const entries = new Map<string, string>();
  for (skip(/\s*(?:\/\/.*\s*)*/y); at < text.length; skip(/\s*;?\s*(?:\/\/.*\s*)*/y)) {
    skip(/exports\[\s*/y);
    const key = literal();
    skip(/\s*\]\s*=\s*/y);
    entries.set(key, literal());
  }
  return entries;
}

/** Reads the file as data; it is never run. `own` is for a file whose header names none of `known`. */
export function parseSnapFile(
  raw: string | undefined,
  name: string,
  own: SnapshotRules,
  known: readonly SnapshotRules[],
): SnapFile {
  const empty = emptySnapFile(own);
  if (raw === undefined) return empty;
  const text = normalizeLineEnds(raw);
  const headers = new RegExp(`^// (${known.map(({ name }) => name).join('|')}) Snapshot v([^,\\s]+).*`, 'm');
  const [header = empty.header, runner, version = VERSION] = headers.exec(text.trimStart().slice(0, 300)) ?? [];
  if (version !== VERSION)
    throw new Error(
      `${name} is in version ${version} of the snapshot format, and this tmock reads version ${VERSION}.`,
    );
  return {
    rules: known.find(({ name }) => name === runner) ?? own,
    header,
    lineEnd: raw.includes('\r\n') ? '\r\n' : '\n',
    entries: readEntries(text, name),
  };
}

export function printSnapFile({ header, lineEnd, entries }: SnapFile): string {
  const sorted = [...entries].sort(([a], [b]) => naturalCompare(a, b));
  const lines = sorted.map(([key, value]) => `exports[\`${escapeTemplate(key)}\`] = \`${escapeTemplate(value)}\`;`);
  return `${[header, ...lines].join('\n\n')}\n`.replaceAll('\n', lineEnd);
}

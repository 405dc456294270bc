import { scanArguments } from '../kernel.ts';
import { escapeTemplate, normalizeLineEnds } from './snap-format.ts';

/** A call of an inline matcher in a source file. The numbers are offsets. */
interface InlineCall {
  readonly start: number;
  /** Just after the opening parenthesis. */
  readonly open: number;
  readonly close: number;
  readonly args: readonly { readonly start: number; readonly end: number }[];
}

/** Names a call in a way that holds after other snapshots of its file have been written, also by other workers. */
export interface InlinePlace {
  readonly ordinal: number;
  /** The file without the arguments of its inline matchers. */
  readonly outline: string;
  /** Which argument is the snapshot. */
  readonly position: number;
}

function inlineCalls(source: string): InlineCall[] {
  const calls: InlineCall[] = [];
  const pattern = /(?<=\.)(?:toMatchInlineSnapshot|toThrowErrorMatchingInlineSnapshot)\s*(?:<[^()]*>)?\(/g;
  for (let found = pattern.exec(source); found; found = pattern.exec(source)) {
    const open = pattern.lastIndex;
    const isComment = /^\s*(?:\/\/|\/?\*)/.test(source.slice(source.lastIndexOf('\n', found.index) + 1, found.index));
    const { args, close } = isComment ? { args: [], close: undefined } : scanArguments(source, open);
    if (close === undefined) continue;
    calls.push({ start: found.index, open, close, args });
    pattern.lastIndex = close;
  }
  return calls;
}

function outlineOf(source: string, calls: readonly InlineCall[]): string {
  const parts = calls.map(({ open }, index) => source.slice(calls[index - 1]?.close ?? 0, open));
  return [...parts, source.slice(calls.at(-1)?.close ?? 0)].join('').replace(/\s+/g, '');
}

/** The call whose name is at this line and column, both from 1. */
export function findInlinePlace(lines: readonly string[], line: number, column: number, position: number) {
  const source = lines.join('\n');
  const offset = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  const calls = inlineCalls(source);
  const ordinal = calls.findIndex(({ start, open }) => start - 1 <= offset && offset < open);
  return ordinal < 0 ? undefined : ({ ordinal, outline: outlineOf(source, calls), position } satisfies InlinePlace);
}

function literalFor(snapshot: string, source: string, { start }: InlineCall): string {
  const lines = escapeTemplate(snapshot.trim()).split('\n');
  if (lines.length === 1) return `\`${lines[0]}\``;
  const indent = /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', start) + 1, start))?.[0] ?? '';
  const deeper = indent + (indent.includes('\t') ? '\t' : '  ');
  const indented = lines.map((text) => text && deeper + text);
  return ['`', ...indented, `${indent}\``].join(source.includes('\r\n') ? '\r\n' : '\n');
}

export interface InlineEdit extends InlinePlace {
  readonly snapshot: string;
  /** Whether a snapshot that is there by now may be replaced. */
  readonly replaces: boolean;
}

/** The source with the snapshot in its place. It throws the reason if that cannot be done safely. */
export function writeInline(source: string, { ordinal, outline, position, snapshot, replaces }: InlineEdit): string {
  const calls = inlineCalls(source);
  const call = calls[ordinal];
  if (!call || outlineOf(source, calls) !== outline) throw new Error('the file has changed since it was loaded');
  const literal = literalFor(snapshot, source, call);
  const [previous, old] = [call.args[position - 1], call.args[position]];
  if (!old) {
    const at = previous?.end ?? call.open;
    return `${source.slice(0, at)}${previous ? ', ' : ''}${literal}${source.slice(at)}`;
  }
  const oldText = source.slice(old.start, old.end);
  if (!/^(?:[`'"]|undefined$)/.test(oldText)) throw new Error(`its argument, ${oldText}, is not a string literal`);
  if (!replaces && oldText !== 'undefined' && normalizeLineEnds(oldText) !== normalizeLineEnds(literal))
    throw new Error('another run of this test has just written a different one');
  return `${source.slice(0, old.start)}${literal}${source.slice(old.end)}`;
}

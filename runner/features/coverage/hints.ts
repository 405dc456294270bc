// Compilers drop comments, so the ignore hints are read from the source, and put back into the code that ran.
import type { Profiler } from 'node:inspector';
import type jsTokens from 'js-tokens';
import type { Token } from 'js-tokens';
import { loadBuiltLibrary } from '../../system/install.ts';
import type { Anchor } from './anchors.ts';

/** A script as the converter takes it. */
export interface CountedScript {
  readonly code: string;
  readonly source: string;
  readonly anchors: readonly Anchor[];
  readonly functions: readonly Profiler.FunctionCoverage[];
}

/** A script with its hints in place. */
export interface HintedScript extends CountedScript {
  /** The kind of each hint, by the offset in `source` of the node that it stands before. */
  readonly hints: ReadonlyMap<number, string>;
}

type PlacedToken = Token & { readonly start: number };

interface Insertion {
  readonly at: number;
  readonly source: number;
  readonly kind: string;
}

const ANY_HINT = /(?<=(?:istanbul|[cv]8|node:coverage)\s+)ignore/g;
const HINT = /^\/[/*][\s*!]*(istanbul|[cv]8|node:coverage)\s+ignore\s+(if|else|next|file)\b(\s+\d)?/;
const LINE_OR_RANGE = /(?:istanbul|[cv]8|node:coverage)\s+ignore\s+(?:start|stop|next\s+\d)/;
/** The converter reads this as "this line and no more". */
const OWN_LINE = 'v8 ignore next 0';
const MAY_VANISH = ['(', 'export', 'default'];
const BEFORE_A_NODE = /^(?:\/\* @__PURE__ \*\/ |else\s+)/;

const isComment = ({ type }: Token): boolean => type.endsWith('Comment');
const isCode = (token: Token): boolean => !isComment(token) && token.value.trim() !== '';
export const withoutHints = (text: string): string => text.replace(ANY_HINT, 'IGNORE');
const commentOf = ({ kind }: Insertion): string => `/* v8 ignore ${kind} */`;

function tokensOf(source: string): PlacedToken[] {
  const tokenize = loadBuiltLibrary<{ default: typeof jsTokens }>('js-tokens').default;
  let end = 0;
  return Array.from(tokenize(source), (token) => {
    end += token.value.length;
    return { ...token, start: end - token.value.length };
  });
}

/** Whether the comment follows a finished piece of code, and ends that line. */
function isTrailing({ start, value }: PlacedToken, source: string): boolean {
  const before = source.slice(source.lastIndexOf('\n', start) + 1, start);
  return /[\w$;,)\]}'"`]\s*$/.test(before) && /^[ \t]*(?:\r?\n|$)/.test(source.slice(start + value.length));
}

/** Where the code for the token after `from` starts: a compiler may make several statements of one, and none of a type. */
function codeAfter(tokens: readonly PlacedToken[], from: number, { code, source, anchors }: CountedScript): Anchor[] {
  const first = tokens.find((token, index) => index > from && isCode(token));
  const inner = tokens.find((token, index) => index > from && isCode(token) && !MAY_VANISH.includes(token.value));
  if (!first || !inner) return [];
  const lineEnd = `${source}\n`.indexOf('\n', inner.start);
  const onLine = anchors.filter((one) => one.source >= first.start && one.source < lineEnd);
  const last = Math.max(inner.start, Math.min(...onLine.map((one) => one.source)));
  return onLine
    .filter((one) => one.source <= last)
    .map((one) => {
      const [skipped = ''] = BEFORE_A_NODE.exec(code.slice(one.code, one.code + 40)) ?? [];
      return { ...one, code: one.code + skipped.length };
    });
}

function insert(script: CountedScript, insertions: readonly Insertion[]): HintedScript {
  const moved = (offset: number): number =>
    insertions.reduce((sum, one) => sum + (one.at < offset ? commentOf(one).length : 0), offset);
  const movedPast = (offset: number): number => moved(offset + 1) - 1;
  const code = insertions
    .toSorted((a, b) => b.at - a.at)
    .reduce((text, one) => text.slice(0, one.at) + commentOf(one) + text.slice(one.at), withoutHints(script.code));
  return {
    code,
    source: script.source,
    anchors: script.anchors.map(({ code: offset, source }) => ({ code: movedPast(offset), source })),
    functions: script.functions.map((one) => ({
      ...one,
      ranges: one.ranges.map((range) => ({
        ...range,
        startOffset: moved(range.startOffset),
        endOffset: moved(range.endOffset),
      })),
    })),
    hints: new Map(insertions.map(({ source, kind }) => [source, kind])),
  };
}

/** Undefined if a hint leaves out the whole file. The result's `source` has the same lines, and only real hints. */
export function withHints(script: CountedScript): HintedScript | undefined {
  if (script.source.search(ANY_HINT) < 0) return { ...script, code: withoutHints(script.code), hints: new Map() };
  const tokens = tokensOf(script.source);
  const insertions: Insertion[] = [];
  const texts = tokens.map((token) =>
    isComment(token) && LINE_OR_RANGE.test(token.value) ? token.value : withoutHints(token.value),
  );
  for (const [index, token] of tokens.entries()) {
    const [, tool, kind, lineCount] = (isComment(token) && HINT.exec(token.value)) || [];
    if (kind === undefined) continue;
    if (kind === 'file') return undefined;
    if (kind === 'next' && !lineCount && tool !== 'istanbul' && isTrailing(token, script.source)) {
      texts[index] = token.value.replace(/.*/, (line) => OWN_LINE.padEnd(line.length));
      continue;
    }
    for (const { code: at, source } of codeAfter(tokens, index, script))
      if (!insertions.some((one) => one.at === at)) insertions.push({ at, source, kind });
  }
  return { ...insert(script, insertions), source: texts.join('') };
}

// A child process, or a transformer such as Babel, makes other code of a file than the loader does. Its counts are
// carried over to the loader's code by way of the source, so that a file has the same items wherever it ran.
import type { Profiler } from 'node:inspector';
import type * as Acorn from 'acorn';
import { walk } from '../../loader/compile/syntax-tree.ts';
import type { ScriptText } from '../../protocol.ts';
import { type Anchor, foreignAnchors, lastAtMost, loaderAnchors } from './anchors.ts';
import { parseScript } from './convert.ts';
import type { CountedScript } from './hints.ts';

type Functions = readonly Profiler.FunctionCoverage[];
type Range = Profiler.CoverageRange;

const TOKEN = /[\w$]+|./y;

/** How often each character ran. An inner range overrules the one around it. */
function countsByOffset(ranges: readonly Range[]): Uint32Array {
  const counts = new Uint32Array(ranges.reduce((end, { endOffset }) => Math.max(end, endOffset), 0));
  const lengthOf = ({ startOffset, endOffset }: Range): number => endOffset - startOffset;
  for (const { count, startOffset, endOffset } of ranges.toSorted((a, b) => lengthOf(b) - lengthOf(a)))
    counts.fill(count, startOffset, endOffset);
  return counts;
}

/** Gives the count at an offset in the source. */
function counterOf({ source, compiled, foreign }: ScriptText, functions: Functions): (offset: number) => number {
  const counts = countsByOffset(functions.flatMap(({ ranges }) => ranges));
  const anchors = compiled
    ? loaderAnchors(compiled.code, source, compiled.mapping)
    : foreign?.map && foreignAnchors(source, foreign.map.mappings, foreign.map.lineLengths);
  if (!anchors) return (offset) => counts[offset + (foreign?.start ?? 0)] ?? 0;
  const bySource = anchors.toSorted((a, b) => a.source - b.source || a.code - b.code);
  // Where a token has no place of its own, the next one is in the same node, and the one before it is not.
  return (offset) => {
    const anchor = bySource[lastAtMost(bySource, offset - 1, (one) => one.source) + 1] ?? bySource.at(-1);
    return (anchor && counts[anchor.code]) ?? 0;
  };
}

/** The converter looks at the second character of a block, so a token stands for the character after it too. */
function pastToken(code: string, start: number): number {
  TOKEN.lastIndex = start;
  return start + (TOKEN.exec(code)?.[0].length ?? 0) + 1;
}

/** Where each function starts, and where its body does. */
function functionsIn(code: string): { start: number; body: number }[] {
  const found: { start: number; body: number }[] = [];
  const onNode = (node: Acorn.AnyNode): void => {
    const isMethod = node.type === 'Property' && (node.method || node.kind !== 'init');
    const inner = isMethod ? node.value : node;
    if ('params' in inner) found.push({ start: node.start, body: inner.body.start });
  };
  walk(parseScript(code), { names: new Set(), onFreeName: () => {}, onNode });
  return found;
}

/** What V8 would have counted had these scripts been the code of `model`. */
export function carryOver(
  scripts: readonly { text: ScriptText; functions: Functions }[],
  { code, anchors }: CountedScript,
): Functions {
  if (scripts.length === 0) return [];
  const counters = scripts.map(({ text, functions }) => counterOf(text, functions));
  const countAt = (source: number): number => counters.reduce((sum, counter) => sum + counter(source), 0);
  // Some tokens have no anchor, such as the `if` after an `else`. They go with the next one that has.
  const tokens = anchors.map((anchor, index) => ({
    startOffset: index === 0 ? 0 : Math.min(anchor.code, pastToken(code, (anchors[index - 1] as Anchor).code)),
    endOffset: Math.min(anchors[index + 1]?.code ?? code.length, pastToken(code, anchor.code)),
    count: countAt(anchor.source),
  }));
  // Compilers lead code that exports or names a function to its start, so only its body tells whether it was called.
  const calls = functionsIn(code).map(({ start, body }) => ({
    startOffset: start,
    endOffset: start + 1,
    count: tokens[lastAtMost(tokens, body, (token) => token.startOffset)]?.count ?? 0,
  }));
  return [{ functionName: '', isBlockCoverage: true, ranges: [...tokens, ...calls] }];
}

// A child process runs other code for a file than the loader does. Its counts are carried over, by way of the source, to
// the loader's code, so that a file has one set of statements, branches and functions wherever it ran.
import type { Profiler } from 'node:inspector';
import type { ScriptText } from '../../protocol.ts';
import { type Anchor, foreignAnchors, lastAtMost } from './anchors.ts';

type Functions = readonly Profiler.FunctionCoverage[];
type Range = Profiler.CoverageRange;

/** How often each character ran. An inner range overrules the one around it. */
function countsByOffset(ranges: readonly Range[]): Uint32Array {
  const counts = new Uint32Array(ranges.reduce((end, { endOffset }) => Math.max(end, endOffset), 0));
  const lengthOf = ({ startOffset, endOffset }: Range): number => endOffset - startOffset;
  for (const { count, startOffset, endOffset } of ranges.toSorted((a, b) => lengthOf(b) - lengthOf(a)))
    counts.fill(count, startOffset, endOffset);
  return counts;
}

/** Gives the count at an offset in the source. */
function counterOf({ source, foreign }: ScriptText, functions: Functions): (offset: number) => number {
  if (!foreign?.map) {
    const counts = countsByOffset(functions.flatMap(({ ranges }) => ranges));
    return (offset) => counts[offset + (foreign?.start ?? 0)] ?? 0;
  }
  const anchors = foreignAnchors(source, foreign.map.mappings, foreign.map.lineLengths);
  // A call that names a function stands before it, and takes its place in the map.
  const widened = (range: Range): Range => {
    const before = anchors[lastAtMost(anchors, range.startOffset, (anchor) => anchor.code)];
    return { ...range, startOffset: before?.code ?? range.startOffset };
  };
  const counts = countsByOffset(functions.flatMap(({ ranges }) => ranges.with(0, widened(ranges[0] as Range))));
  // That call's other parts lead to the function too, and come after it.
  const bySource = anchors.toSorted((a, b) => a.source - b.source || b.code - a.code);
  return (offset) => {
    const anchor = bySource[lastAtMost(bySource, offset, (one) => one.source)] ?? bySource[0];
    return (anchor && counts[anchor.code]) ?? 0;
  };
}

/** What V8 would have counted had these scripts been the code that has `anchors`. */
export function carryOver(
  scripts: readonly { text: ScriptText; functions: Functions }[],
  anchors: readonly Anchor[],
  codeLength: number,
): Functions {
  const counters = scripts.map(({ text, functions }) => counterOf(text, functions));
  const ranges = anchors.map(({ code, source }, index) => ({
    startOffset: code,
    endOffset: anchors[index + 1]?.code ?? codeLength,
    count: counters.reduce((sum, countAt) => sum + countAt(source), 0),
  }));
  return [{ functionName: '', isBlockCoverage: true, ranges }];
}

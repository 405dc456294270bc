import type { Profiler } from 'node:inspector';
import type { ScriptText } from '../../protocol.ts';
import { sourceOffsets } from './source-offsets.ts';

type FunctionCounts = Profiler.FunctionCoverage;
type Range = Profiler.CoverageRange;

/** V8 sees no name for a function that gets one by `Object.defineProperty`, because esbuild renamed its variable. */
const GIVEN_NAME = /^, "name", \{ value: "([^"\\\n]+)" \}\)/;

/** Gives every function of the file a name of its own, as lcov needs. What has no name is not counted as one. */
function named(functions: readonly FunctionCounts[], code: string): FunctionCounts[] {
  const uses = new Map<string, number>();
  return functions.map((counts) => {
    // V8 makes these of a class's fields and static blocks.
    if (/^<\w+_initializer>$/.test(counts.functionName))
      return { ...counts, functionName: '', isBlockCoverage: counts.ranges.length > 1 };
    const { endOffset } = counts.ranges[0] as Range;
    const given = counts.functionName || GIVEN_NAME.exec(code.slice(endOffset, endOffset + 200))?.[1] || '(anonymous)';
    const name = given.replace(/[\s,]+/g, ' ');
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return { ...counts, functionName: use === 1 ? name : `${name}#${use}` };
  });
}

/** What V8 would have counted had it run the source as it is written. The file's top level comes first. */
export function toSourceRanges(functions: readonly FunctionCounts[], text: ScriptText): FunctionCounts[] {
  const { code, source, mapping } = text;
  if (!mapping) return [...functions.slice(0, 1), ...named(functions.slice(1), code)];

  const offsets = sourceOffsets(code, source, mapping);
  const [headerEnd, bodyEnd] = [code.indexOf('\n'), code.lastIndexOf('\n')];
  const inSource = (counts: FunctionCounts): FunctionCounts => ({
    ...counts,
    ranges: counts.ranges
      .filter(({ endOffset }) => endOffset > Math.min(offsets.first, bodyEnd))
      .map(({ startOffset, endOffset, count }) => ({
        startOffset: startOffset < offsets.first ? 0 : offsets.start(startOffset),
        endOffset: endOffset > bodyEnd ? source.length : offsets.end(endOffset),
        count,
      }))
      .filter(({ startOffset, endOffset }, index) => index === 0 || startOffset < endOffset),
  });

  const spanOf = ({ ranges }: FunctionCounts): Range => ranges[0] as Range;
  const wrappers = functions.filter((one) => spanOf(one).startOffset < headerEnd && spanOf(one).endOffset > bodyEnd);
  const own = functions.filter((one) => spanOf(one).startOffset >= offsets.first);
  const topLevel = wrappers.slice(-1).map((innermost) => ({ ...innermost, functionName: '' }));
  return [...topLevel, ...named(own, code)].map(inSource);
}

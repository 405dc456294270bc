// Why arguments do not match. A large value is printed once in a message, at its end; before that, only what differs.

import { expectedAndActual } from '../../assert/mismatch.ts';
import type { BaseMatcher } from '../../matchers/base.ts';
import { describeDifference } from '../../matchers/differences.ts';
import { locateMismatch } from '../../matchers/locate-mismatch.ts';
import { EqualTo } from '../../matchers/matcher.ts';
import { BRIEF_LEAD, LONGEST_BRIEF, printBriefly } from '../../print/print-briefly.ts';
import { clip, count, firstDifference, indent, quote } from '../../print/print-text.ts';
import { printValue } from '../../print/print-value.ts';
import type { ArgumentPattern } from '../state/argument-pattern.ts';

/** The side that the message prints in full elsewhere. */
export type ShownInFull = 'call' | 'expectation';

const MOST_DIFFERENCES = 10;

function excerpts(actual: string, expected: string): string[] {
  if (Math.max(actual.length, expected.length) <= LONGEST_BRIEF) return [];
  const index = firstDifference(actual, expected);
  const excerpt = (text: string): string => quote(text, 2 * BRIEF_LEAD, Math.max(0, index - BRIEF_LEAD / 2));
  return [`at index ${index} it is ${excerpt(actual)}, expected ${excerpt(expected)}`];
}

/** The path to each difference, with both values. None if the two differ as wholes. */
function differences(actual: unknown, matcher: BaseMatcher): string[] {
  if (typeof actual === 'string' && matcher instanceof EqualTo && typeof matcher.expected === 'string')
    return excerpts(actual, matcher.expected);
  const found = locateMismatch(matcher, actual);
  if (found.some(({ path, difference }) => path.length === 0 && difference.kind === 'value')) return [];
  const lines = found.slice(0, MOST_DIFFERENCES).map(describeDifference);
  return found.length > MOST_DIFFERENCES ? [...lines, 'and more'] : lines;
}

function mismatch(subject: string, value: unknown, matcher: BaseMatcher, shown: ShownInFull): string {
  const lines = differences(value, matcher);
  if (lines.length > 0) return `${subject} does not match\n${indent(lines.join('\n'))}`;
  const [description, reason] = [matcher.describe(), matcher.explain(value)];
  const isShownBelow = shown === 'expectation' && description.length > LONGEST_BRIEF + 'is equal to '.length;
  const wanted = isShownBelow ? clip(description, BRIEF_LEAD) : description;
  const got = shown === 'call' || reason ? printBriefly(value) : printValue(value);
  return `${subject} does not match\n${indent(expectedAndActual(wanted, `${got}${reason && `, ${reason}`}`))}`;
}

/** One entry for each thing that is wrong with `args`. */
export function mismatches(pattern: ArgumentPattern, args: readonly unknown[], shown: ShownInFull): string[] {
  const { each = [], whole } = pattern;
  const found = each.flatMap((matcher, index) =>
    matcher.matches(args[index]) ? [] : [mismatch(`argument ${index}`, args[index], matcher, shown)],
  );
  if (pattern.hasExtra(args))
    found.push(`the call has ${count(args.length, 'argument')}, and .with() lists ${each.length}`);
  if (whole && !whole.matches(args)) found.push(mismatch('the argument list', args, whole, shown));
  return found;
}

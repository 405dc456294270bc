import { diffsByParts, diffValues } from '../diff/diff-values.ts';
import { adoptMatcher, type BaseMatcher, explainThrown } from '../matchers/base.ts';
import { actsAsMatcher } from '../matchers/equality/asymmetric.ts';
import { equals } from '../matchers/equality/equals.ts';
import { copyExpected, refuseFactoryAsValue } from '../matchers/factories.ts';
import { withCachedItems } from '../matchers/items.ts';
import { EqualTo } from '../matchers/matcher.ts';
import { printValue } from '../print/print-value.ts';

/** A value that did not match, in words. */
export interface Mismatch {
  /** What is true of the value instead, such as "is not > 3". Undefined if the match could not be decided. */
  negation: string | undefined;
  wanted: string;
  /** The value, and the reason. */
  got: string;
  diff: string | undefined;
}

/** After a longer value, the reason gets a line of its own. */
const LONGEST_LEAD = 50;

function describeSafely(matcher: BaseMatcher, negated: boolean): string {
  try {
    return String(matcher.describe(negated));
  } catch (error) {
    return `(its description threw ${printValue(error)})`;
  }
}

function matcherFor(expected: unknown): BaseMatcher {
  try {
    if (actsAsMatcher(expected)) return adoptMatcher(expected);
  } catch {
    // What cannot even be asked is no matcher, and comparing with it has already failed for the same reason.
  }
  return new EqualTo(expected);
}

function wordMismatch(actual: unknown, expected: unknown, undecided: string | undefined): Mismatch {
  const matcher = matcherFor(expected);
  const printed = printValue(actual);
  const reason = undecided ?? matcher.explain(actual);
  const separator = printed.length > LONGEST_LEAD ? ',\n' : ', ';
  const wantsDiff = !undecided && matcher instanceof EqualTo && diffsByParts(matcher.expected, actual);
  return {
    negation: undecided ? undefined : describeSafely(matcher, true),
    wanted: describeSafely(matcher, false),
    got: reason ? `${printed}${separator}${reason}` : printed,
    diff: wantsDiff ? diffValues(matcher.expected, actual) : undefined,
  };
}

/** Undefined if `actual` matches, in which case nothing was copied, printed or captured. */
export function findMismatch(actual: unknown, expected: unknown): Mismatch | undefined {
  refuseFactoryAsValue(expected);
  return withCachedItems(() => {
    let undecided: string | undefined;
    try {
      if (equals(actual, expected)) return undefined;
    } catch (error) {
      undecided = explainThrown(error);
    }
    // A factory inside the value is looked for only now, so that an assertion that holds pays nothing for it.
    copyExpected(expected);
    return wordMismatch(actual, expected, undecided);
  });
}

/** The two lines that most failures end on. */
export function expectedAndActual(wanted: string, got: string): string {
  const hang = (text: string): string => text.replaceAll('\n', `\n${' '.repeat('Expected: '.length)}`);
  return `Expected: ${hang(wanted)}\n  Actual: ${hang(got)}`;
}

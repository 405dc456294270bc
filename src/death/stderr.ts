import { types } from 'node:util';
import { requireArgument } from '../matchers/arguments.ts';
import { anyOf } from '../matchers/composite.ts';
import { _, toMatcher } from '../matchers/matcher.ts';
import { containsRegex, hasSubstr } from '../matchers/text.ts';
import type { Matcher } from '../matchers/types.ts';

/** Text or a pattern to find in the child's stderr, or a matcher for all of it. */
export type ExpectedStderr = string | RegExp | Matcher<string>;

const PATTERN_SYNTAX = /[\\^$.*+?()[\]{}|]/;
const TAG = /^\[[\w ]+\]$/;

/** GoogleTest reads text as a pattern. That would let '[fatal]' or 'a || b' match nearly anything, so those stay text. */
function asPattern(text: string): RegExp | undefined {
  if (!PATTERN_SYNTAX.test(text) || TAG.test(text)) return undefined;
  try {
    const pattern = new RegExp(text, 's');
    return pattern.test('') && /\w/.test(text) ? undefined : pattern;
  } catch {
    return undefined;
  }
}

export function stderrMatcher(caller: string, expected: ExpectedStderr | undefined): Matcher<string> {
  if (expected === undefined) return _;
  if (typeof expected === 'string') {
    const pattern = asPattern(expected);
    return pattern ? anyOf<string>(hasSubstr(expected), containsRegex(pattern)) : hasSubstr(expected);
  }
  if (types.isRegExp(expected)) return containsRegex(expected);
  requireArgument(typeof expected === 'object', caller, 'text, a RegExp or a matcher for stderr', expected);
  return toMatcher(expected);
}

import { types } from 'node:util';
import { printValue } from '../print/print-value.ts';
import { requireArgument } from './arguments.ts';
import { BaseMatcher, verb, type Why, wrongKind } from './base.ts';
import type { Matcher } from './types.ts';

type Verbs = [plain: string, negative: string];
type TextTest = (text: string, why: Why | undefined) => boolean;

/** Of longer text, the end is hard to find or is not printed at all. */
const LONG_TEXT = 200;

function textMatcher(verbs: Verbs, operand: unknown, test: TextTest): BaseMatcher {
  return new BaseMatcher(
    verb(...verbs, () => printValue(operand)),
    (value, why) => (typeof value === 'string' ? test(value, why) : wrongKind('a string', why)),
  );
}

function byText(caller: string, verbs: Verbs, operand: string, test: TextTest): BaseMatcher {
  requireArgument(typeof operand === 'string', caller, 'a string', operand);
  return textMatcher(verbs, operand, test);
}

/** A copy without the flags that make a RegExp remember where it last matched. */
function stateless(caller: string, pattern: string | RegExp): RegExp {
  if (types.isRegExp(pattern)) return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  requireArgument(typeof pattern === 'string', caller, 'a RegExp or its source', pattern);
  return new RegExp(pattern);
}

function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase();
}

/** Text that holds `part`. */
export function hasSubstr(part: string): Matcher<string> {
  return byText('hasSubstr', ['has the substring', 'does not have the substring'], part, (text) => text.includes(part));
}

/** Text that starts with `prefix`. */
export function startsWith(prefix: string): Matcher<string> {
  return byText('startsWith', ['starts with', 'does not start with'], prefix, (text) => text.startsWith(prefix));
}

/** Text that ends with `suffix`. */
export function endsWith(suffix: string): Matcher<string> {
  return byText('endsWith', ['ends with', 'does not end with'], suffix, (text, why) => {
    if (text.length > LONG_TEXT) why?.(`which ends with ${printValue(text.slice(-suffix.length - 20))}`);
    return text.endsWith(suffix);
  });
}

/** The same text, ignoring case. */
export function strCaseEq(expected: string): Matcher<string> {
  const verbs: Verbs = ['is, ignoring case, equal to', 'is not, ignoring case, equal to'];
  return byText('strCaseEq', verbs, expected, (text) => foldCase(text) === foldCase(expected));
}

/** Other text, ignoring case. */
export function strCaseNe(unwanted: string): Matcher<string> {
  const verbs: Verbs = ['is not, ignoring case, equal to', 'is, ignoring case, equal to'];
  return byText('strCaseNe', verbs, unwanted, (text) => foldCase(text) !== foldCase(unwanted));
}

/** Text with a match anywhere in it. */
export function containsRegex(pattern: string | RegExp): Matcher<string> {
  const regex = stateless('containsRegex', pattern);
  return textMatcher(['contains a match of', 'contains no match of'], regex, (text) => regex.test(text));
}

/** Text that matches from its first character to its last. */
export function matchesRegex(pattern: string | RegExp): Matcher<string> {
  const regex = stateless('matchesRegex', pattern);
  // Under the `m` flag, `^` and `$` would settle for one line.
  const whole = new RegExp(`(?<![^])(?:${regex.source})(?![^])`, regex.flags);
  return textMatcher(['wholly matches', 'does not wholly match'], regex, (text) => whole.test(text));
}

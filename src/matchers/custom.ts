import { clip } from '../print/print-text.ts';
import { requireArgument, requireCallback } from './arguments.ts';
import { type AssertionResult, holds, reasonOf } from './assertion-result.ts';
import { BaseMatcher, type Describe, verb } from './base.ts';
import { toMatcher } from './matcher.ts';
import type { Matcher, Operand } from './types.ts';

/** A phrase such as "is even", or a function that also words the negation. */
export type Description = string | ((negated: boolean) => string);

/** Takes a clause such as "which leaves 1". Given a function, it calls that only when a reason is wanted. */
export type Explain = (reason: string | (() => string)) => void;

const LONGEST_SOURCE = 80;

/** A function by its name or, if it has none, by its source. */
export function nameOfFunction(fn: CallableFunction): string {
  return fn.name || clip(String(fn).replace(/\s+/g, ' '), LONGEST_SOURCE);
}

function describer(caller: string, description: Description): Describe {
  if (typeof description === 'function') return description;
  requireArgument(typeof description === 'string', caller, 'a description', description);
  return (negated) => {
    if (!negated) return description;
    const isSimple = /^(is|has) /.test(description) && !/,|\b(and|or|but|not|no)\b/.test(description);
    if (!isSimple) return `does not satisfy "${description}"`;
    return description.replace(/^is /, 'is not ').replace(/^has /, 'does not have ');
  };
}

function fromPredicate<T>(describe: Describe, predicate: (value: T, explain: Explain) => unknown): BaseMatcher {
  return new BaseMatcher(describe, (value, why) => {
    const reasons: string[] = [];
    const answer = predicate(value as T, (reason) => {
      if (why) reasons.push(typeof reason === 'function' ? reason() : reason);
    });
    why?.([...reasons, reasonOf(answer)].filter(Boolean).join(', '));
    return holds(answer);
  });
}

/** A matcher of your own. After a mismatch `test` runs again to get the reason, so it should have no side effects. */
export function defineMatcher<T>(
  description: Description,
  test: (value: T, explain: Explain) => boolean | AssertionResult,
): Matcher<T> {
  const describe = describer('defineMatcher', description);
  requireCallback('defineMatcher', test);
  return fromPredicate(describe, test);
}

/** A value for which `predicate` is truthy. */
export function truly<T>(predicate: (value: T) => unknown, description?: Description): Matcher<T> {
  requireCallback('truly', predicate);
  const describe =
    description === undefined
      ? verb('satisfies', 'does not satisfy', () => nameOfFunction(predicate))
      : describer('truly', description);
  return fromPredicate(describe, (value: T) => predicate(value));
}

/** A matcher as a predicate, for `filter` and the like. */
export function matches<T>(expected: Matcher<T>): (value: T) => boolean;
export function matches<T>(expected: Operand<T>): (value: T) => boolean;
export function matches(expected: unknown): (value: unknown) => boolean {
  const matcher = toMatcher(expected);
  return (value) => matcher.matches(value);
}

/** Why `value` matches or does not, as a clause such as "whose size is 2, which is not > 3". */
export function explainMatch<T>(expected: Operand<T>, value: T): string {
  const matcher = toMatcher(expected);
  return matcher.explain(value) || `which ${matcher.describe(!matcher.matches(value))}`;
}

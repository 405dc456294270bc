import { types } from 'node:util';
import { printValue } from '../print/print-value.ts';
import { BaseMatcher, is, type Why, wrongKind } from './base.ts';
import { negate } from './composite.ts';
import { equals } from './equality/equals.ts';
import { Undecidable } from './equality/undecidable.ts';
import { copyExpected } from './factories.ts';
import { EqualTo } from './matcher.ts';
import { type PairMatcher, pairRelation } from './pairs.ts';
import type { Matcher, Operand } from './types.ts';

export type Ordered = number | bigint | string | Date;

/** With a bound it compares a value with that. With none it compares the two items of a pair. */
export interface Ordering {
  (): PairMatcher;
  (bound: number | bigint): Matcher<number | bigint>;
  (bound: string): Matcher<string>;
  (bound: Date): Matcher<Date>;
  (bound: Ordered): Matcher<Ordered>;
}

/** Structural equality. It copies plain data, so later changes to `expected` do not count. */
export function eq(): PairMatcher;
export function eq<T>(expected: Operand<T>): Matcher<T>;
export function eq(...operands: unknown[]): Matcher {
  return operands.length === 0 ? pairRelation('equal to', equals) : new EqualTo(copyExpected(operands[0]));
}

/** A value that is not structurally equal. With no argument, a pair whose items are not. */
export function ne(): PairMatcher;
export function ne<T>(unwanted: Operand<T>): Matcher<T>;
export function ne(...operands: unknown[]): Matcher {
  if (operands.length === 0) return pairRelation('different from', (first, second) => !equals(first, second));
  return negate(new EqualTo(copyExpected(operands[0])));
}

/** The very same object. */
export function ref<T>(expected: T): Matcher<T> {
  return new BaseMatcher(
    is(() => `the same object as ${printValue(expected)}`),
    (value, why) => {
      if (Object.is(value, expected)) return true;
      if (why && printValue(value) === printValue(expected)) why('which looks alike but is another object');
      return false;
    },
  );
}

/** JavaScript would convert anything to compare it, and find that `null < 1`. */
function orderedKind(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return 'a number';
  if (typeof value === 'string') return 'a string';
  return types.isDate(value) ? 'a Date' : undefined;
}

function ordering(symbol: string, compare: (value: Ordered, bound: Ordered) => boolean): Ordering {
  const test = (value: unknown, bound: unknown, why?: Why): boolean => {
    const kind = orderedKind(bound);
    if (!kind) throw new Undecidable(`${printValue(bound)} is not a number, a string or a Date`);
    return orderedKind(value) === kind ? compare(value as Ordered, bound as Ordered) : wrongKind(kind, why);
  };
  return (...operands: unknown[]): Matcher => {
    if (operands.length === 0)
      return pairRelation(symbol, (first, second) => orderedKind(second) !== undefined && test(first, second));
    const bound = copyExpected(operands[0]);
    return new BaseMatcher(
      is(() => `${symbol} ${printValue(bound)}`),
      (value, why) => test(value, bound, why),
    );
  };
}

/** A value that is `<` the bound. */
export const lt: Ordering = ordering('<', (value, bound) => value < bound);
/** A value that is `<=` the bound. */
export const le: Ordering = ordering('<=', (value, bound) => value <= bound);
/** A value that is `>` the bound. */
export const gt: Ordering = ordering('>', (value, bound) => value > bound);
/** A value that is `>=` the bound. */
export const ge: Ordering = ordering('>=', (value, bound) => value >= bound);

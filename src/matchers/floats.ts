import { printValue } from '../print/print-value.ts';
import { requireArgument } from './arguments.ts';
import { BaseMatcher, is, wrongKind } from './base.ts';
import { type PairMatcher, pairRelation } from './pairs.ts';
import type { Matcher } from './types.ts';

/** Without `expected` it compares the two items of a pair. */
export interface AlmostEqual {
  (): PairMatcher;
  (expected: number): Matcher<number>;
}

/** Without `expected` it compares the two items of a pair. */
export interface Near {
  (maxError: number): PairMatcher;
  (expected: number, maxError: number): Matcher<number>;
}

interface Closeness {
  /** Completes "is …", before the expected number. */
  relation: string;
  nanEqualsNan: boolean;
  isClose(value: number, expected: number): boolean;
}

const MAX_ULPS = 4n;

/** The place of a number among all those of its precision, counted from zero. */
function rank(value: number, bits: 32 | 64): bigint {
  const view = new DataView(new ArrayBuffer(8));
  if (bits === 32) view.setFloat32(4, Math.abs(value));
  else view.setFloat64(0, Math.abs(value));
  return value < 0 ? -view.getBigUint64(0) : view.getBigUint64(0);
}

function closeTo(caller: string, operands: unknown[], { relation, nanEqualsNan, isClose }: Closeness): BaseMatcher {
  const test = (value: number, expected: number): boolean =>
    Number.isNaN(value) || Number.isNaN(expected)
      ? nanEqualsNan && Object.is(value, expected)
      : value === expected || isClose(value, expected);
  if (operands.length === 0)
    return pairRelation(
      relation,
      (one, other) => typeof one === 'number' && typeof other === 'number' && test(one, other),
    );
  const expected = operands[0] as number;
  requireArgument(typeof expected === 'number', caller, 'a number', expected);
  return new BaseMatcher(
    is(() => `${relation} ${printValue(expected)}`),
    (value, why) => {
      if (typeof value !== 'number') return wrongKind('a number', why);
      if (Number.isFinite(value - expected) && value !== expected) why?.(`which is off by ${value - expected}`);
      else if (Number.isNaN(expected) && !nanEqualsNan) why?.('and nothing is close to NaN');
      return test(value, expected);
    },
  );
}

function almostEqual(caller: string, bits: 32 | 64, nanEqualsNan: boolean): AlmostEqual {
  const relation = `within ${MAX_ULPS} ${bits === 32 ? 'single-precision ' : ''}ULPs of`;
  const isClose = (value: number, expected: number): boolean => {
    const distance = rank(value, bits) - rank(expected, bits);
    return -MAX_ULPS <= distance && distance <= MAX_ULPS;
  };
  return (...operands: unknown[]): Matcher => closeTo(caller, operands, { relation, nanEqualsNan, isClose });
}

export function near(caller: string, nanEqualsNan: boolean): Near {
  return (...operands: unknown[]): Matcher => {
    const maxError = operands.slice(0, 2).at(-1) as number;
    requireArgument(typeof maxError === 'number' && maxError >= 0, caller, 'a maxError of 0 or more', maxError);
    const isClose = (value: number, expected: number): boolean => Math.abs(value - expected) <= maxError;
    return closeTo(caller, operands.slice(0, -1), { relation: `within ${maxError} of`, nanEqualsNan, isClose });
  };
}

/** A number within 4 units in the last place. */
export const doubleEq: AlmostEqual = almostEqual('doubleEq', 64, false);
/** Like `doubleEq`, after both are rounded to single precision. */
export const floatEq: AlmostEqual = almostEqual('floatEq', 32, false);
/** A number within a given error. */
export const doubleNear: Near = near('doubleNear', false);
/** Like `doubleEq`, and `NaN` matches `NaN`. */
export const nanSensitiveDoubleEq: AlmostEqual = almostEqual('nanSensitiveDoubleEq', 64, true);
/** Like `floatEq`, and `NaN` matches `NaN`. */
export const nanSensitiveFloatEq: AlmostEqual = almostEqual('nanSensitiveFloatEq', 32, true);
/** Like `doubleNear`, and `NaN` matches `NaN`. */
export const nanSensitiveDoubleNear: Near = near('nanSensitiveDoubleNear', true);

/** The number `NaN`. */
export function isNan(): Matcher<number> {
  return new BaseMatcher(
    is(() => 'NaN'),
    (value, why) => (typeof value === 'number' ? Number.isNaN(value) : wrongKind('a number', why)),
  );
}

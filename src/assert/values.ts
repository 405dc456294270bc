import { ge, gt, le, lt, ne, type Ordered } from '../matchers/comparison.ts';
import { near } from '../matchers/floats.ts';
import type { Matcher, NarrowingMatcher, Operand } from '../matchers/types.ts';
import { expectedAndActual, findMismatch } from './mismatch.ts';
import { type AssertionName, type Message, report } from './report.ts';

/** What a value can be ordered against. */
type Bound<T> = T extends number | bigint ? number | bigint : T extends string ? string : T extends Date ? Date : never;
type Orderable = Ordered | null | undefined;

/** A longer description, or one of several parts, is left to the "Expected" line. */
const LONGEST_HEADLINE = 70;

function check(name: AssertionName, actual: unknown, expected: unknown, message: Message | undefined): boolean {
  const mismatch = findMismatch(actual, expected);
  if (!mismatch) return true;
  const { negation, wanted, got, diff } = mismatch;
  const isBrief = negation !== undefined && negation.length <= LONGEST_HEADLINE && !/^\(|\n/.test(negation);
  const verdict = isBrief ? negation : negation === undefined ? 'could not be checked' : 'is not as expected';
  const describe = ([subject = 'The value']: (string | undefined)[]): string =>
    `${subject} ${verdict}\n${expectedAndActual(wanted, got)}`;
  return report({ name, message, diff, describe });
}

/** Checks a value against a matcher, or against a value with matchers anywhere in it. */
export function expectThat<T>(actual: T, expected: Operand<T>, message?: Message): boolean {
  return check('expectThat', actual, expected, message);
}

/** Like `expectThat`, but a failure ends the test. */
export function assertThat<T, Proven>(
  actual: T,
  expected: NarrowingMatcher<Proven>,
  message?: Message,
): asserts actual is T & Proven;
export function assertThat<T>(actual: T, expected: Operand<T>, message?: Message): void;
export function assertThat(actual: unknown, expected: unknown, message?: Message): void {
  check('assertThat', actual, expected, message);
}

/** Checks that two values are structurally equal. */
export function expectEq<T>(actual: T, expected: Operand<T>, message?: Message): boolean {
  return check('expectEq', actual, expected, message);
}

/** Like `expectEq`, but a failure ends the test. */
export function assertEq<T>(actual: T, expected: Operand<T>, message?: Message): void {
  check('assertEq', actual, expected, message);
}

/** Checks that two values are not structurally equal. */
export function expectNe<T>(actual: T, unwanted: Operand<T>, message?: Message): boolean {
  return check('expectNe', actual, ne<unknown>(unwanted), message);
}

/** Like `expectNe`, but a failure ends the test. */
export function assertNe<T>(actual: T, unwanted: Operand<T>, message?: Message): void {
  check('assertNe', actual, ne<unknown>(unwanted), message);
}

/** Checks `actual < bound`. */
export function expectLt<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): boolean {
  return check('expectLt', actual, lt(bound), message);
}

/** Like `expectLt`, but a failure ends the test. */
export function assertLt<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): void {
  check('assertLt', actual, lt(bound), message);
}

/** Checks `actual <= bound`. */
export function expectLe<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): boolean {
  return check('expectLe', actual, le(bound), message);
}

/** Like `expectLe`, but a failure ends the test. */
export function assertLe<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): void {
  check('assertLe', actual, le(bound), message);
}

/** Checks `actual > bound`. */
export function expectGt<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): boolean {
  return check('expectGt', actual, gt(bound), message);
}

/** Like `expectGt`, but a failure ends the test. */
export function assertGt<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): void {
  check('assertGt', actual, gt(bound), message);
}

/** Checks `actual >= bound`. */
export function expectGe<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): boolean {
  return check('expectGe', actual, ge(bound), message);
}

/** Like `expectGe`, but a failure ends the test. */
export function assertGe<T extends Orderable>(actual: T, bound: Bound<T>, message?: Message): void {
  check('assertGe', actual, ge(bound), message);
}

function checkNear(
  name: AssertionName,
  actual: unknown,
  expected: number,
  maxError: number,
  message?: Message,
): boolean {
  const matcher: Matcher<number> = near(name, false)(expected, maxError);
  return check(name, actual, matcher, message);
}

/** Checks that two numbers differ by no more than a given error. */
export function expectNear(
  actual: number | null | undefined,
  expected: number,
  maxError: number,
  message?: Message,
): boolean {
  return checkNear('expectNear', actual, expected, maxError, message);
}

/** Like `expectNear`, but a failure ends the test. */
export function assertNear(
  actual: number | null | undefined,
  expected: number,
  maxError: number,
  message?: Message,
): asserts actual is number {
  checkNear('assertNear', actual, expected, maxError, message);
}

import {
  assertFalse,
  assertNoThrow,
  assertPred,
  assertRejects,
  assertThat,
  assertThrows,
  assertTrue,
  type CapturedFailure,
  captureFailures,
  expectEq,
  expectLt,
  expectNear,
  expectNoThrow,
  expectPred,
  expectRejects,
  expectThat,
  expectThrows,
  fail,
  field,
  hasSubstr,
  instanceOf,
  isError,
  notNull,
  scopedTrace,
  typeOf,
} from 'tmock';

class HttpError extends Error {
  status = 500;
}
declare function value<T>(): T;

export function narrows(
  a: string | null,
  b: string | undefined,
  c: unknown,
  d: unknown,
  e: string | undefined,
  f: unknown,
) {
  assertTrue(a);
  assertThat(b, notNull());
  assertThat(c, instanceOf(HttpError));
  assertThat(d, typeOf('number'));
  assertFalse(e);
  assertPred(Array.isArray, f);
  return [a.length, b.length, c.status, d.toFixed(), f.length];
}

export function doesNotNarrow(a: string | null, b: string | null) {
  expectThat(a, notNull());
  assertThat(b, hasSubstr('a'));
  // @ts-expect-error the test goes on after a failed expectThat
  return a.length;
}

export function failEndsTheFlow(a: string | null): string {
  if (a === null) fail('absent');
  return a;
}

export const results: [number, number, Promise<HttpError>, boolean, Promise<boolean>, number] = [
  assertThrows(() => {}, HttpError).status,
  assertNoThrow(() => 1),
  assertRejects(Promise.resolve(), HttpError),
  expectNoThrow(() => {}),
  expectNoThrow(async () => {}),
  scopedTrace('row', () => 1),
];
export const captured: [CapturedFailure[], CapturedFailure[], CapturedFailure[], Promise<CapturedFailure[]>] = [
  captureFailures(() => {}),
  captureFailures(() => expectEq(1, 2)),
  captureFailures(() => fail('x')),
  captureFailures(async () => {}),
];

assertThat(value<{ id: number }[]>()[0], field('id', 1));
expectLt(1, 2n);
expectLt(value<number | undefined>(), 2);
expectLt(value<any>(), 2);
expectThrows(() => {}, isError(HttpError, hasSubstr('a')));
expectThrows(() => {}, field('status', 500));
expectRejects(async () => {}, /a/, 'a note');

// @ts-expect-error different types
expectEq(1, 'a');
// @ts-expect-error different types
assertThat(1, hasSubstr('a'));
// @ts-expect-error different kinds
expectLt(1, 'a');
// @ts-expect-error no order
expectLt({}, {});
// @ts-expect-error no maxError
expectNear(1, 1);
// @ts-expect-error an argument of another type
expectPred((n: number) => n > 0, 'a');
// @ts-expect-error the call must be wrapped in a function
expectThrows(value<number>());
// @ts-expect-error not a promise
expectRejects(1);

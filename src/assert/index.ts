export { type CapturedFailure, captureFailures } from './capture.ts';
export { assertFalse, assertPred, assertTrue, expectFalse, expectPred, expectTrue } from './conditions.ts';
export {
  assertNoThrow,
  assertRejects,
  assertThrows,
  type ExpectedError,
  expectNoThrow,
  expectRejects,
  expectThrows,
} from './errors.ts';
export {
  addFailure,
  addFailureAt,
  fail,
  hasFailure,
  hasFatalFailure,
  hasNonfatalFailure,
  recordProperty,
  scopedTrace,
} from './test-state.ts';
export {
  assertEq,
  assertGe,
  assertGt,
  assertLe,
  assertLt,
  assertNe,
  assertNear,
  assertThat,
  expectEq,
  expectGe,
  expectGt,
  expectLe,
  expectLt,
  expectNe,
  expectNear,
  expectThat,
} from './values.ts';

// What 'tmock/compat', 'vitest' and '@jest/globals' give.

import { chai as library } from '@vitest/expect';
import { use } from './common/chai/plugins.ts';
import { describe, test } from './common/suite/declare.ts';
import type { SuiteAPI, TestAPI } from './common/suite/types.ts';
import { unsupported } from './common/unsupported.ts';

export type {
  Assertion,
  AsymmetricMatchersContaining,
  JestAssertion,
  MatcherState,
  Matchers,
  MatchersObject,
} from '@vitest/expect';
export type {
  Mock,
  MockContext,
  Mocked,
  MockedClass,
  MockedFunction,
  MockedObject,
  MockInstance,
  MockResult,
} from '@vitest/spy';
export { type ExpectTypeOf, expectTypeOf } from 'expect-type';
export { expect } from './common/expect/expect.ts';
export type { ExpectStatic } from './common/expect/types.ts';
export type { Serializer as SnapshotSerializer } from './common/snapshot/types.ts';
export { onTestFailed, onTestFinished, type TestContext } from './common/suite/context.ts';
export { describe, describe as suite, test, test as it } from './common/suite/declare.ts';
export { afterAll, afterEach, aroundAll, aroundEach, beforeAll, beforeEach } from './common/suite/hooks.ts';
export { inject } from './common/suite/inject.ts';
export type { DoneCallback, Fixtures, SuiteAPI, TestAPI, TestFunction, TestOptions } from './common/suite/types.ts';
export { type Jest, jest } from './jest/jest.ts';
export { type Vi, vi, vi as vitest } from './vitest/vi.ts';

/** The Chai that `expect` is built on. */
export const chai: Chai.ChaiStatic = { ...library, use } as unknown as Chai.ChaiStatic;
/** Chai's `assert`. */
export const assert: Chai.AssertStatic = library.assert;
/** Chai's `should`. */
export const should: () => Chai.Should = library.should;

/** Checked by the compiler alone. */
export function assertType<T>(_value: T): void {}

/** The same as `describe.skip`. */
export const xdescribe: SuiteAPI = describe.skip;
/** The same as `describe.only`. */
export const fdescribe: SuiteAPI = describe.only;
/** The same as `test.skip`. */
export const xtest: TestAPI = test.skip;
/** The same as `test.skip`. */
export const xit: TestAPI = xtest;
/** The same as `test.only`. */
export const fit: TestAPI = test.only;

/** Not supported: using it fails with what to do instead. */
export const bench = unsupported('bench()', 'Run benchmarks with a tool made for them.');
/** Not supported: using it fails with what to do instead. */
export const recordArtifact = unsupported('recordArtifact()', 'Use recordProperty().');
/** Not supported: using it fails with what to do instead. */
export const Snapshots: Readonly<Record<string, () => never>> = Object.freeze(
  Object.fromEntries(
    ['toMatchSnapshot', 'toMatchInlineSnapshot', 'toMatchFileSnapshot'].map((name) => [
      name,
      unsupported(`Snapshots.${name}()`, 'Use a serializer.'),
    ]),
  ),
);
/** Not supported: using it fails with what to do instead. */
export const createExpect = unsupported('createExpect()', 'The one expect serves every test, concurrent ones too.');

import type { Assertion, ExpectStatic as BaseExpect, MatcherState, PromisifyAssertion, Tester } from '@vitest/expect';
import type { Serializer } from '../snapshot/types.ts';
import type { PollOptions } from './poll.ts';

declare module '@vitest/expect' {
  interface JestAssertion<T> {
    /** Every answer of a `vi.when` chain has been given. */
    toHaveBeenExhausted(): void;
    /** Compares with the value stored in `__snapshots__`. `properties` holds matchers for the parts that vary. */
    toMatchSnapshot(...args: [hint?: string] | [properties: object, hint?: string]): void;
    /** Compares with the text that is its argument, and writes that argument if it is missing. */
    toMatchInlineSnapshot(...args: [...properties: [] | [object], snapshot?: string, hint?: string]): void;
    /** Compares with a whole file, whose path is relative to the test file. */
    toMatchFileSnapshot(path: string, hint?: string): Promise<void>;
    toThrowErrorMatchingSnapshot(hint?: string): void;
    toThrowErrorMatchingInlineSnapshot(snapshot?: string, hint?: string): void;
  }
}

export interface ExpectStatic extends BaseExpect {
  /** Records a failure and lets the test go on. */
  soft<T>(actual: T, message?: string): Assertion<T>;
  /** Calls `read` until the matcher holds or the time is up. */
  poll<T>(read: () => T, options?: PollOptions): PromisifyAssertion<Awaited<T>>;
  assertions(count: number): void;
  hasAssertions(): void;
  unreachable(message?: string): never;
  addEqualityTesters(testers: Tester[]): void;
  addSnapshotSerializer(serializer: Serializer): void;
  getState(): MatcherState;
  assert: Chai.AssertStatic;
}

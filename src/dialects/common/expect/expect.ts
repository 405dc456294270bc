import {
  ChaiStyleAssertions,
  chai,
  customMatchers,
  GLOBAL_EXPECT,
  getState,
  JestAsymmetricMatchers,
  JestChaiExpect,
  JestExtend,
  MATCHERS_OBJECT,
  type MatcherState,
  type MatchersObject,
  setState,
  type Tester,
} from '@vitest/expect';
import { disableDefaultColors } from 'tinyrainbow';
import { nodeOf, testScope, titlesOf } from '../attempt.ts';
import { equalityTesters, realm } from '../chai/realm.ts';
import { type RunningFile, runningFile } from '../file.ts';
import { addSnapshotMatchers } from '../snapshot/matchers.ts';
import { addSerializer } from '../snapshot/serialize.ts';
import { assertionCount, assertions, hasAssertions } from './assertion-count.ts';
import { addMatchers } from './extend.ts';
import { acceptOwnMocks } from './own-mocks.ts';
import { type PollOptions, pollAssertion } from './poll.ts';
import { addPromiseModifiers } from './promises.ts';
import { soften } from './soft.ts';
import type { ExpectStatic } from './types.ts';
import { addVariants } from './variants.ts';

function currentTestName(): string | undefined {
  const scope = testScope();
  const file = runningFile();
  return scope && file && titlesOf(nodeOf(scope)).join(file.rules.expect.titleSeparator);
}

function freshState(): object {
  return {
    get assertionCalls() {
      const scope = testScope();
      return scope ? assertionCount(scope).made : 0;
    },
    get currentTestName() {
      return currentTestName();
    },
    get testPath() {
      return runningFile()?.path;
    },
  };
}

function assertionOn(actual: unknown, message?: string): object {
  const scope = testScope();
  if (scope) assertionCount(scope).made++;
  return new chai.Assertion(actual, message);
}

function createExpect(): ExpectStatic {
  // Reports add their own colours.
  disableDefaultColors();
  for (const plugin of [JestExtend, JestChaiExpect, ChaiStyleAssertions, JestAsymmetricMatchers]) chai.use(plugin);
  addPromiseModifiers();
  acceptOwnMocks();
  addVariants();
  addSnapshotMatchers();

  const expect = (actual: unknown, message?: string): object => assertionOn(actual, message);
  Object.assign(expect, chai.expect, {
    soft: (actual: unknown, message?: string) => soften(assertionOn(actual, message)),
    poll: (read: () => unknown, options: PollOptions = {}) =>
      pollAssertion(assertionOn(undefined, options.message), read, { ...runningFile()?.suite?.poll, ...options }),
    assertions,
    hasAssertions,
    assert: chai.assert,
    unreachable: (message?: string) => chai.assert.fail(`expected${message ? ` "${message}" ` : ' '}not to be reached`),
    getState: () => getState(expect as ExpectStatic),
    setState: (state: Partial<MatcherState>) => setState(state, expect as ExpectStatic),
    extend: (matchers: MatchersObject) => {
      addMatchers(expect, matchers, currentTestName);
    },
    addEqualityTesters: (testers: Tester[]) => {
      const last = runningFile()?.rules.expect.equality;
      equalityTesters.splice(last ? -1 : equalityTesters.length, 0, ...testers);
    },
    addSnapshotSerializer: addSerializer,
  });
  realm[GLOBAL_EXPECT] = expect;
  addMatchers(expect, customMatchers, currentTestName);
  resetExpect();
  return expect as unknown as ExpectStatic;
}

/** Applies what the file's rules and configuration say of assertions. */
export function configureExpect({ rules, suite }: RunningFile): void {
  if (rules.expect.equality) equalityTesters.push(rules.expect.equality);
  Object.assign(chai.config, suite?.chaiConfig);
}

/** Drops what a file has added, but for its matchers: the runner puts the objects that hold those back. */
export function resetExpect(): void {
  equalityTesters.length = 0;
  (realm[MATCHERS_OBJECT] as WeakMap<object, object>).set(realm[GLOBAL_EXPECT] as object, freshState());
}

/** The `expect` of Vitest and Jest. */
export const expect: ExpectStatic = createExpect();

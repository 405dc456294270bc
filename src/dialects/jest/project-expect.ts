// The project's own `expect`. Its code is loaded once a worker, and all of its state is made anew for each file.
import type { Scope } from '../../scope/scope.ts';
import type { StepExecutor } from '../../suite/step-executor.ts';
import { nodeOf, testScope, titlesOf } from '../common/attempt.ts';
import { readsSpy, spyFor } from '../common/expect/own-mocks.ts';
import { atFileEnd, currentFile } from '../common/file.ts';
import { executorOf, refuseFactoryAsValue, testOption } from '../common/kernel.ts';
import { addSerializer } from '../common/snapshot/serialize.ts';
import { type Matcher, SNAPSHOT_MATCHERS, snapshotState } from './snapshot-matchers.ts';

interface State {
  assertionCalls: number;
  suppressedErrors: unknown[];
  currentTestName?: string;
  [key: string]: unknown;
}

/** As much of the library as tmock calls. */
export interface Expect {
  readonly not: object;
  extend(matchers: object): void;
  addEqualityTesters(testers: unknown[]): void;
  addSnapshotSerializer: typeof addSerializer;
  extractExpectedAssertionsErrors(): { error: unknown }[];
}

/** Where the library keeps its state on `globalThis`. Every copy of it that a test loads looks there too. */
const HOLDER = Symbol.for('$$jest-matchers-object');
const INTERNAL = Symbol.for('$$jest-internal-matcher');

function takingOwnMocks(name: string, matcher: Matcher): Matcher {
  const wrapper: Matcher = function (received, ...args) {
    return matcher.call(this, spyFor(name, received) ?? received, ...args);
  };
  return Object.assign(wrapper, { [INTERNAL]: true });
}

function matchersFrom(builtIn: object): Record<string, Matcher> {
  const matchers = Object.assign(Object.create(null), builtIn, SNAPSHOT_MATCHERS);
  for (const name of Object.keys(builtIn).filter(readsSpy)) matchers[name] = takingOwnMocks(name, matchers[name]);
  return matchers;
}

/** `not.toEqual(isEmpty)` would compare with a function, and hold for every value. */
function refuseFactories(a: unknown, b: unknown): undefined {
  if (a !== b) for (const value of [a, b]) refuseFactoryAsValue(value);
}

/** Undoes what `expect.extend` and tests do to an object that the worker's files share. */
function restoreAtFileEnd(shared: object): void {
  const before = Object.getOwnPropertyDescriptors(shared);
  atFileEnd(() => {
    for (const key of Object.getOwnPropertyNames(shared)) if (!(key in before)) Reflect.deleteProperty(shared, key);
    Object.defineProperties(shared, before);
  });
}

/** Gives the library a new state for the running file. The result must be called as each test starts. */
export function beginExpect(expect: Expect, builtInMatchers: object): (scope: Scope) => void {
  const freshState = (): State => ({
    assertionCalls: 0,
    expectedAssertionsNumber: null,
    isExpectingAssertions: false,
    numPassingAsserts: 0,
    suppressedErrors: [],
    expand: false,
    testPath,
    snapshotState: snapshotState(() => holder.state.currentTestName),
  });
  const testPath = currentFile('expect').path;
  const ofFile = freshState();
  const ofConcurrent = new Map<Scope | undefined, State>();
  const holder = {
    matchers: matchersFrom(builtInMatchers),
    customEqualityTesters: [refuseFactories],
    get state(): State {
      return (ofConcurrent.size > 0 && ofConcurrent.get(testScope())) || ofFile;
    },
  };
  Object.defineProperty(globalThis, HOLDER, { value: holder, configurable: true });
  for (const shared of [expect, expect.not]) restoreAtFileEnd(shared);
  expect.addSnapshotSerializer = addSerializer;

  return (scope) => {
    const node = nodeOf(scope);
    if (testOption(node, 'concurrent')) ofConcurrent.set(scope, freshState());
    holder.state.currentTestName = titlesOf(node).join(' ');
    scope.on('verify', () => {
      const executor = executorOf(scope) as StepExecutor;
      const suppressed = holder.state.suppressedErrors.splice(0);
      const miscounts = expect.extractExpectedAssertionsErrors().map(({ error }) => error);
      // A test that ended early has said why already.
      for (const error of executor.stopped ? suppressed : [...suppressed, ...miscounts]) executor.recordThrown(error);
    });
  };
}

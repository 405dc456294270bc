// tmock's snapshots, as matchers of the project's own `expect`.
import type { Site } from '../../scope/site.ts';
import { isMeantToFail, requireTest } from '../common/attempt.ts';
import { relocate } from '../common/chai/chain.ts';
import { currentFile } from '../common/file.ts';
import { captureSite, deliver, failureFromThrown, printValue } from '../common/kernel.ts';
import { compareSnapshot } from '../common/snapshot/compare.ts';
import { serialize, withMatchers } from '../common/snapshot/serialize.ts';
import { inlineTarget, keyedTarget, type Target } from '../common/snapshot/targets.ts';

interface MatcherContext {
  readonly isNot: boolean;
  /** After `.resolves` or `.rejects`, it has the stack of the call. */
  readonly error?: Error;
  readonly utils: { readonly iterableEquality: unknown; readonly subsetEquality: unknown };
  equals(a: unknown, b: unknown, testers: unknown[]): boolean;
}

export type Matcher = (this: MatcherContext, received: unknown, ...args: unknown[]) => { pass: boolean };

const PASSED = { pass: true, message: () => '' };

/** A mismatch fails the test but does not end it, so a `try` around the matcher cannot hide it. */
function report(error: unknown, site: Site): void {
  // From version 30 on, it is the failure that `test.failing` wants.
  if (isMeantToFail() && (currentFile('A snapshot').major ?? 30) >= 30) throw error;
  deliver({ ...failureFromThrown(relocate(error, site)), fatal: false });
}

function compare(target: Target, value: unknown, siteOf: () => Site): void {
  const text = serialize(value, target.rules);
  try {
    compareSnapshot(requireTest('A snapshot'), target, text, siteOf);
  } catch (error) {
    report(error, siteOf());
  }
}

/** `text` is a hint, or the inline snapshot, and is the argument at `position`. */
function targetOf(name: string, text: unknown, position: number): Target {
  if (text !== undefined && typeof text !== 'string')
    throw new TypeError(`Argument ${position + 1} of ${name}() must be text, not ${printValue(text)}.`);
  const scope = requireTest(`${name}()`);
  return name.includes('Inline') ? inlineTarget(scope, text, position) : keyedTarget(scope, text);
}

function valueMatcher(name: string): Matcher {
  return function matcher(received, ...args) {
    if (this.isNot) throw new Error(`${name}() cannot be used with .not.`);
    const siteOf = (): Site => this.error ?? captureSite(matcher);
    const [properties] = args;
    const hasProperties = typeof properties === 'object' && properties !== null;
    const position = hasProperties || args.length > 1 ? 1 : 0;
    const target = targetOf(name, args[position], position);
    if (hasProperties && (typeof received !== 'object' || received === null))
      throw new TypeError(`${name}() was given properties, so it wants an object, not ${printValue(received)}.`);
    if (!hasProperties) compare(target, received, siteOf);
    else if (this.equals(received, properties, [this.utils.iterableEquality, this.utils.subsetEquality]))
      compare(target, withMatchers(received, properties), siteOf);
    else {
      const error = new Error('The value does not match the properties given with its snapshot.');
      report(Object.assign(error, { expected: properties, actual: received }), siteOf());
    }
    return PASSED;
  };
}

function thrownBy(name: string, subject: unknown): unknown {
  if (typeof subject !== 'function') throw new TypeError(`${name}() wants a function, not ${printValue(subject)}.`);
  try {
    subject();
    return undefined;
  } catch (error) {
    return error;
  }
}

function thrownMatcher(name: string): Matcher {
  return function matcher(received, text, isFromPromise) {
    if (this.isNot) throw new Error(`${name}() cannot be used with .not.`);
    const error = isFromPromise ? received : thrownBy(name, received);
    if (error === undefined) throw new Error(`${name}() wants an error to compare, but none was thrown.`);
    const stored = currentFile(`${name}()`).rules.snapshots.storedError(error);
    compare(targetOf(name, text, 0), stored, () => this.error ?? captureSite(matcher));
    return PASSED;
  };
}

export const SNAPSHOT_MATCHERS: Readonly<Record<string, Matcher>> = Object.fromEntries([
  ...['toMatchSnapshot', 'toMatchInlineSnapshot'].map((name) => [name, valueMatcher(name)]),
  ...['toThrowErrorMatchingSnapshot', 'toThrowErrorMatchingInlineSnapshot'].map((name) => [name, thrownMatcher(name)]),
]);

interface MatchRequest {
  readonly testName: string;
  readonly received: unknown;
  readonly isInline: boolean;
  readonly inlineSnapshot?: string;
  readonly error?: Error;
}

/** What the matchers of the package `jest-snapshot` call, on which projects build their own. */
export function snapshotState(currentTestName: () => string | undefined): object {
  return {
    match({ testName, received, isInline, inlineSnapshot, error }: MatchRequest): object {
      const scope = requireTest('A snapshot');
      const hint = testName.slice(`${currentTestName()}: `.length);
      const target = isInline ? inlineTarget(scope, inlineSnapshot, 0) : keyedTarget(scope, hint);
      compare(target, received, () => error ?? captureSite());
      return PASSED;
    },
    fail: (testName: string): string => testName,
  };
}

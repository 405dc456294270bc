import { chai, equals, iterableEquality, subsetEquality } from '@vitest/expect';
import type { Scope } from '../../../scope/scope.ts';
import type { Site } from '../../../scope/site.ts';
import { requireTest } from '../attempt.ts';
import { flag } from '../chai/chain.ts';
import { keepPending } from '../chai/pending.ts';
import { equalityTesters } from '../chai/realm.ts';
import { thrownBy } from '../chai/thrown.ts';
import { currentFile } from '../file.ts';
import { captureSite, printValue } from '../kernel.ts';
import type { SnapshotRules } from '../rules.ts';
import { compareSnapshot } from './compare.ts';
import { serialize, withMatchers } from './serialize.ts';
import { fileTarget, inlineTarget, keyedTarget, type Target } from './targets.ts';

interface Call {
  readonly assertion: object;
  readonly scope: Scope;
  readonly args: readonly unknown[];
  compare(target: Target, text: string): void;
}

function textAt({ args }: Call, position: number): string | undefined {
  const value = args[position];
  if (value === undefined || typeof value === 'string') return value;
  throw new TypeError(`Argument ${position + 1} of a snapshot matcher must be text, not ${printValue(value)}.`);
}

/** 1 if the arguments start with an object of matchers for the parts that vary. */
function propertyCount({ args }: Call): number {
  return typeof args[0] === 'object' && args[0] !== null ? 1 : 0;
}

function matchValue(call: Call, target: Target): void {
  let actual = flag(call.assertion, 'object');
  if (propertyCount(call) > 0) {
    const [expected] = call.args;
    const isObject = typeof actual === 'object' && actual !== null;
    if (!isObject || !equals(actual, expected, [...equalityTesters, iterableEquality, subsetEquality]))
      throw new chai.AssertionError('The value does not match the properties given with its snapshot.', {
        expected,
        actual,
      });
    actual = withMatchers(actual, expected);
  }
  call.compare(target, serialize(actual, target.rules));
}

/** Runners store different parts of an error. A snapshot that is there may be in the form of any. */
function matchThrown(call: Call, target: Target): void {
  const thrown = thrownBy(call.assertion);
  if (!thrown) throw new chai.AssertionError('expected an error to compare with the snapshot, but none was thrown');
  const formOf = ({ storedError }: SnapshotRules): string => serialize(storedError(thrown.value), target.rules);
  const others = thrown.value instanceof Error ? currentFile('A snapshot').knownSnapshots : [];
  const stored = others.map(formOf).find((text) => text.trim() === target.stored?.trim());
  call.compare(target, stored ?? formOf(target.rules));
}

const MATCHERS: Record<string, (call: Call) => unknown> = {
  toMatchSnapshot: (call) => matchValue(call, keyedTarget(call.scope, textAt(call, propertyCount(call)))),
  toThrowErrorMatchingSnapshot: (call) => matchThrown(call, keyedTarget(call.scope, textAt(call, 0))),
  toMatchInlineSnapshot: (call) => {
    const position = propertyCount(call);
    matchValue(call, inlineTarget(call.scope, textAt(call, position), position, textAt(call, position + 1)));
  },
  toThrowErrorMatchingInlineSnapshot: (call) =>
    matchThrown(call, inlineTarget(call.scope, textAt(call, 0), 0, textAt(call, 1))),
  toMatchFileSnapshot: async (call) => {
    const [actual, path] = [flag(call.assertion, 'object'), textAt(call, 0)];
    if (!path) throw new TypeError('toMatchFileSnapshot() wants the path of a file.');
    const target = fileTarget(call.scope, path, actual, textAt(call, 1));
    call.compare(target, typeof actual === 'string' ? actual : serialize(actual, target.rules));
  },
};

export function addSnapshotMatchers(): void {
  for (const [name, match] of Object.entries({ ...MATCHERS, matchSnapshot: MATCHERS.toMatchSnapshot }))
    chai.util.addMethod(chai.Assertion.prototype, name, function matcher(this: object, ...args: unknown[]) {
      if (flag(this, 'negate')) throw new Error(`${name}() cannot be used with .not.`);
      const scope = requireTest(`${name}()`);
      // After .resolves, the caller is no longer on the stack.
      const siteOf = (): Site => (flag(this, 'site') as Site | undefined) ?? captureSite(matcher);
      const compare = (target: Target, text: string): void => compareSnapshot(scope, target, text, siteOf);
      const result = match?.({ assertion: this, scope, args, compare });
      return result instanceof Promise ? keepPending(result, siteOf()) : undefined;
    });
}

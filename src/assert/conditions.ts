import { requireCallback } from '../matchers/arguments.ts';
import { AssertionResult, holds, reasonOf } from '../matchers/assertion-result.ts';
import { explainThrown } from '../matchers/base.ts';
import { nameOfFunction } from '../matchers/custom.ts';
import { refuseFactoryAsCallback } from '../matchers/factories.ts';
import { printValue } from '../print/print-value.ts';
import { expectedAndActual } from './mismatch.ts';
import { type AssertionName, type Message, report } from './report.ts';

type Falsy = false | 0 | 0n | '' | null | undefined;

function printCondition(condition: unknown): string {
  if (!AssertionResult.is(condition)) return printValue(condition);
  return condition.message ? `${condition.success} (${condition.message})` : String(condition.success);
}

function checkCondition(name: AssertionName, condition: unknown, wanted: boolean, message?: Message): boolean {
  refuseFactoryAsCallback(condition);
  let remark = '';
  try {
    if (holds(condition) === wanted) return true;
  } catch (error) {
    remark = `, ${explainThrown(error)}`;
  }
  const describe = ([subject = 'The condition']: (string | undefined)[]): string =>
    `${subject} is not ${wanted}\n${expectedAndActual(String(wanted), `${printCondition(condition)}${remark}`)}`;
  return report({ name, message, describe });
}

/** Passes for a truthy value or `assertionSuccess()`. A promise fails, since it lacks an `await`. */
export function expectTrue(condition: unknown, message?: Message): boolean {
  return checkCondition('expectTrue', condition, true, message);
}

/** Like `expectTrue`, but a failure ends the test. */
export function assertTrue(condition: unknown, message?: Message): asserts condition {
  checkCondition('assertTrue', condition, true, message);
}

/** Passes for a falsy value or `assertionFailure()`. */
export function expectFalse(condition: unknown, message?: Message): boolean {
  return checkCondition('expectFalse', condition, false, message);
}

/** Like `expectFalse`, but a failure ends the test. */
export function assertFalse<T>(condition: T, message?: Message): asserts condition is T & (Falsy | AssertionResult) {
  checkCondition('assertFalse', condition, false, message);
}

function checkPredicate<Args extends unknown[]>(
  name: AssertionName,
  predicate: (...args: Args) => unknown,
  args: Args,
): boolean {
  requireCallback(name, predicate);
  let verdict = 'is false';
  try {
    const answer = predicate(...args);
    if (holds(answer)) return true;
    if (reasonOf(answer)) verdict += `: ${reasonOf(answer)}`;
  } catch (error) {
    verdict = explainThrown(error).replace(/^which /, '');
  }
  const describe = ([callee = nameOfFunction(predicate), ...sources]: (string | undefined)[]): string => {
    const printed = args.map(printValue);
    const labels = args.map((_, index) => sources[index] ?? `argument ${index}`);
    const call = `${/^[\w$.]+$/.test(callee) ? callee : `(${callee})`}(${printed.map((text, index) => sources[index] ?? text).join(', ')})`;
    const lines = labels.flatMap((label, index) => (label === printed[index] ? [] : `  ${label} is ${printed[index]}`));
    return [`${call} ${verdict}`, ...lines].join('\n');
  };
  return report({ name, message: undefined, describe });
}

/** Checks `predicate(...args)`. A failure prints each argument. */
export function expectPred<Args extends unknown[]>(predicate: (...args: Args) => unknown, ...args: Args): boolean {
  return checkPredicate('expectPred', predicate, args);
}

/** Like `expectPred`, but a failure ends the test. */
export function assertPred<T, Proven extends T>(
  predicate: (value: T) => value is Proven,
  value: T,
): asserts value is Proven;
export function assertPred<Args extends unknown[]>(predicate: (...args: Args) => unknown, ...args: Args): void;
export function assertPred(predicate: (...args: unknown[]) => unknown, ...args: unknown[]): void {
  checkPredicate('assertPred', predicate, args);
}

// What Jest demands of tests, hooks and suites, where tmock's own are lenient.
import { chai } from '@vitest/expect';
import type { Scope } from '../../scope/scope.ts';
import type { AnyFunction } from '../../scope/site.ts';
import type { SuiteNode, TestNode } from '../../suite/tree.ts';
import { isMeantToFail } from '../common/attempt.ts';
import { type Callable, callWithDone } from '../common/done.ts';
import {
  currentScope,
  FatalFailure,
  fileScope,
  isThenable,
  perScope,
  printValue,
  recordFailure,
} from '../common/kernel.ts';
import type { BodyRole } from '../common/rules.ts';

const thisOfScope = perScope((): object => ({}));

/** A test shares `this` with its own hooks, and with nothing else. */
function thisOf(): object {
  return thisOfScope(currentScope() as Scope);
}

/** Runs a generator as if each `yield` were an `await`. */
async function drive(steps: Generator): Promise<void> {
  for (let step = steps.next(); !step.done; )
    step = await (Array.isArray(step.value) ? Promise.all(step.value) : Promise.resolve(step.value)).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
}

/** tmock's own `expect` returns its chain where Jest's returns nothing. */
function isNothing(result: unknown): boolean {
  return result === undefined || result instanceof chai.Assertion;
}

function checkResult(role: BodyRole, result: unknown): unknown {
  if (isNothing(result) || role === 'hook' || (role === 'test' && isThenable(result))) return result;
  if (role === 'test')
    throw new TypeError(`A test may return only a promise, and this one returned ${printValue(result)}.`);
  throw new TypeError(
    isThenable(result)
      ? 'A describe() body must not return a promise. Declare its tests at once, and wait in beforeAll().'
      : `A describe() body must not return a value, and this one returned ${printValue(result)}.`,
  );
}

function returningNothing(body: Callable): Callable {
  return function (...args) {
    const result = body.apply(this, args);
    if (isNothing(result)) return;
    const shown = isThenable(result) ? 'a promise' : printValue(result);
    // Its failure is this one.
    if (isThenable(result)) result.then(undefined, () => {});
    throw new TypeError(`A function that takes done must return nothing, and this one returned ${shown}.`);
  };
}

/** Any parameter that a table's row leaves over is `done`. */
export function adaptBody(role: BodyRole, given: AnyFunction | undefined, rowLength: number): AnyFunction | undefined {
  if (role === 'todo') {
    if (given) throw new TypeError('test.todo() takes only a name. To keep the body, use test.skip().');
    return undefined;
  }
  if (!given)
    throw new TypeError(`${role}() wants a function as its body. For a test yet to be written, use test.todo().`);
  const body = given as Callable;
  if (role !== 'describe' && body.length > rowLength)
    return (...row: unknown[]) =>
      callWithDone(returningNothing(body), thisOf(), row, undefined, role === 'test' && isMeantToFail());
  if (role === 'describe') return (...row: unknown[]) => checkResult(role, Reflect.apply(body, undefined, row));
  const isGenerator = body.constructor.name === 'GeneratorFunction';
  return (...row: unknown[]) => {
    const result = body.apply(thisOf(), row);
    return isGenerator ? drive(result as Generator) : checkResult(role, result);
  };
}

function hasTests({ children }: SuiteNode): boolean {
  return children.some((child) => child.kind === 'test' || hasTests(child));
}

/** A hook that no test would run is taken for a mistake. */
export function checkHooks(suite: SuiteNode): void {
  if (suite.lineage.length > 1 && !hasTests(suite))
    for (const [kind, hooks] of Object.entries(suite.hooks))
      for (const { site } of hooks) recordFailure(`${kind}() is in a describe() that has no tests.`, { site });
  for (const child of suite.children) if (child.kind === 'suite') checkHooks(child);
}

/** Jest runs nothing of a file whose `describe` threw, and fails one without tests even with `passWithNoTests`. */
export function checkTree(root: SuiteNode, file: string): void {
  if (fileScope()?.failures.length) throw new FatalFailure();
  if (!hasTests(root)) recordFailure(`${file} declares no tests.\nAdd one, or exclude the file.`, { site: {} });
}

/** A hook without a time-out has the file's, whatever its test has. `jest.setTimeout()` may still change that. */
export function settleTimeouts(suite: SuiteNode, configured: number): void {
  const get = (): number => suite.lineage[0]?.options.timeout ?? configured;
  for (const hook of Object.values(suite.hooks).flat())
    if (!hook.timeout) Object.defineProperty(hook, 'timeout', { get });
  for (const child of suite.children)
    if (child.kind === 'suite') settleTimeouts(child, configured);
    else child.options.timeout ||= undefined;
}

/** Leaves `only` on just the tests that Jest focuses. A test's own mark wins over its suite's, and none counts in a skipped suite. */
export function settleFocus(suite: SuiteNode, isInFocus = false, isInSkipped = false): void {
  const { options, children } = suite;
  const isSkipped = Boolean(options.skip) || isInSkipped;
  const isFocused = Boolean(options.only) || isInFocus;
  const tests = children.filter((child): child is TestNode => child.kind === 'test');
  const passesOn = isFocused && !tests.some((test) => test.options.only);
  options.only = false;
  for (const test of tests)
    test.options.only = !isSkipped && (test.options.only || (passesOn && !test.options.skip && !test.options.todo));
  for (const child of children) if (child.kind === 'suite') settleFocus(child, isFocused, isSkipped);
}

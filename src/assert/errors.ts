import { types } from 'node:util';
import { requireArgument, requireFunction } from '../matchers/arguments.ts';
import { BaseMatcher, rethrowIfUnwinding, verb, wrongKind } from '../matchers/base.ts';
import { refuseFactoryAsCallback } from '../matchers/factories.ts';
import { instanceOf } from '../matchers/kinds.ts';
import { _, toMatcher } from '../matchers/matcher.ts';
import { containsRegex, hasSubstr } from '../matchers/text.ts';
import type { AsymmetricMatcher, Class, Matcher } from '../matchers/types.ts';
import { printValue } from '../print/print-value.ts';
import { captureSite, describeSite, framesOf, type Site } from '../scope/site.ts';
import { expectedAndActual, findMismatch } from './mismatch.ts';
import { keepPending } from './pending.ts';
import { type AssertionName, type Message, report } from './report.ts';
import { isThenable } from './thenable.ts';

/** An error class, a matcher, an error to equal, or text or a RegExp to find in the message. */
export type ExpectedError = Class | Matcher | AsymmetricMatcher | Error | string | RegExp;

type Rejecting = PromiseLike<unknown> | (() => PromiseLike<unknown>);
type Outcome = { threw: boolean; value: unknown };

interface Call {
  name: AssertionName;
  message: Message | undefined;
  site?: Site;
}

/** Enough to find the caller behind a helper or two, and cheap enough for an assertion that may pass. */
const SITE_DEPTH = 12;

function messageMatcher(matcher: BaseMatcher): BaseMatcher {
  return new BaseMatcher(
    verb('has a', 'has no', () => `message that ${matcher.describe()}`),
    (error, why) => {
      const text = typeof error === 'string' ? error : (error as Partial<Error> | null | undefined)?.message;
      return typeof text === 'string' ? matcher.test(text) : wrongKind('an error with a message', why);
    },
  );
}

function errorMatcher(name: string, expected: ExpectedError | undefined): Matcher {
  if (expected === undefined) return _;
  // Every message has the empty text in it.
  if (typeof expected === 'string') return messageMatcher(toMatcher(expected && hasSubstr(expected)));
  if (types.isRegExp(expected)) return messageMatcher(toMatcher(containsRegex(expected)));
  if (typeof expected !== 'function') return toMatcher(expected);
  refuseFactoryAsCallback(expected);
  const type = expected as Class;
  requireArgument(type.prototype !== undefined, name, 'an error class, or a predicate wrapped in truly()', type);
  return instanceOf(type);
}

function attempt(work: () => unknown): Outcome {
  try {
    return { threw: false, value: work() };
  } catch (error) {
    return thrown(error);
  }
}

function thrown(error: unknown): Outcome {
  rethrowIfUnwinding(error);
  return { threw: true, value: error };
}

function settle(promise: PromiseLike<unknown>): Promise<Outcome> {
  return Promise.resolve(promise).then((value) => ({ threw: false, value }), thrown);
}

function origin(error: unknown): string {
  const site = { stack: attempt(() => (error as Error).stack).value as string | undefined };
  return framesOf(site).length > 0 ? `\nThrown at ${describeSite(site)}` : '';
}

function fail(call: Call, verdict: string, wanted: string, got: string, footer = '', diff?: string): false {
  const describe = ([source]: (string | undefined)[]): string =>
    `${source?.replace(/^(async )?\(\) => /, '') ?? 'The code'} ${verdict}\n${expectedAndActual(wanted, got)}${footer}`;
  return report({ ...call, describe, diff });
}

const THROWS = { wanted: 'throws', missing: 'did not throw', wrong: 'threw the wrong error', instead: 'returned' };
const REJECTS = {
  wanted: 'rejects with',
  missing: 'did not reject',
  wrong: 'rejected with the wrong error',
  instead: 'resolved to',
};

function judge(call: Call, words: typeof THROWS, matcher: Matcher, { threw, value }: Outcome): boolean {
  const wanted = (): string => `${words.wanted} an error${matcher === _ ? '' : ` that ${matcher.describe()}`}`;
  if (!threw) {
    const hint = isThenable(value) ? `\nFor a promise, use "await ${call.name.replace('Throws', 'Rejects')}(…)".` : '';
    if (hint) Promise.resolve(value).catch(() => {});
    return fail(call, words.missing, wanted(), `${words.instead} ${printValue(value)}`, hint);
  }
  const mismatch = findMismatch(value, matcher);
  return !mismatch || fail(call, words.wrong, wanted(), mismatch.got, origin(value), mismatch.diff);
}

function checkThrows(call: Call, work: () => unknown, expected: ExpectedError | undefined): [boolean, unknown] {
  requireFunction(call.name, work);
  const matcher = errorMatcher(call.name, expected);
  const outcome = attempt(work);
  return [judge(call, THROWS, matcher, outcome), outcome.value];
}

/** Checks that `work` throws, and goes on if it does not. */
export function expectThrows(work: () => unknown, expected?: ExpectedError, message?: Message): boolean {
  return checkThrows({ name: 'expectThrows', message }, work, expected)[0];
}

/** Like `expectThrows`, but a failure ends the test. Returns what was thrown. */
export function assertThrows<T>(work: () => unknown, expected: Class<T>, message?: Message): T;
export function assertThrows(work: () => unknown, expected?: ExpectedError, message?: Message): unknown;
export function assertThrows(work: () => unknown, expected?: ExpectedError, message?: Message): unknown {
  return checkThrows({ name: 'assertThrows', message }, work, expected)[1];
}

async function awaitRejection(call: Call, subject: Rejecting, matcher: Matcher): Promise<[boolean, unknown]> {
  const { threw, value } = typeof subject === 'function' ? attempt(subject) : { threw: false, value: subject };
  if (threw || !isThenable(value)) {
    const got = `${threw ? 'threw' : 'returned'} ${printValue(value)}`;
    return [fail(call, 'gave no promise', 'returns a promise that rejects', got, threw ? origin(value) : ''), value];
  }
  const outcome = await settle(value);
  return [judge(call, REJECTS, matcher, outcome), outcome.value];
}

function checkRejects(
  call: Call,
  subject: Rejecting,
  expected: ExpectedError | undefined,
): Promise<[boolean, unknown]> {
  requireArgument(typeof subject === 'function' || isThenable(subject), call.name, 'a promise or a function', subject);
  return awaitRejection(
    { ...call, site: captureSite(checkRejects, SITE_DEPTH) },
    subject,
    errorMatcher(call.name, expected),
  );
}

/** Checks that a promise rejects. It counts even if it is not awaited: the test waits for it. */
export function expectRejects(subject: Rejecting, expected?: ExpectedError, message?: Message): Promise<boolean> {
  return keepPending(checkRejects({ name: 'expectRejects', message }, subject, expected).then(([passed]) => passed));
}

/** Like `expectRejects`, but a failure ends the test. Resolves to the reason of the rejection. */
export function assertRejects<T>(subject: Rejecting, expected: Class<T>, message?: Message): Promise<T>;
export function assertRejects(subject: Rejecting, expected?: ExpectedError, message?: Message): Promise<unknown>;
export function assertRejects(subject: Rejecting, expected?: ExpectedError, message?: Message): Promise<unknown> {
  return keepPending(checkRejects({ name: 'assertRejects', message }, subject, expected).then(([, error]) => error));
}

function checkNoThrow(call: Call, work: () => unknown, answer: (outcome: Outcome) => unknown): unknown {
  requireFunction(call.name, work);
  const conclude = (outcome: Outcome, site?: Site): unknown => {
    if (outcome.threw)
      fail({ ...call, site }, 'threw', 'does not throw', printValue(outcome.value), origin(outcome.value));
    return answer(outcome);
  };
  const outcome = attempt(work);
  if (outcome.threw || !isThenable(outcome.value)) return conclude(outcome);
  const site = captureSite(checkNoThrow, SITE_DEPTH);
  return keepPending(settle(outcome.value).then((settled) => conclude(settled, site)));
}

/** Checks that `work` does not throw. If it returns a promise, so does this, and a rejection fails. */
export function expectNoThrow(work: () => never, message?: Message): boolean;
export function expectNoThrow(work: () => PromiseLike<unknown>, message?: Message): Promise<boolean>;
export function expectNoThrow(work: () => unknown, message?: Message): boolean;
export function expectNoThrow(work: () => unknown, message?: Message): unknown {
  return checkNoThrow({ name: 'expectNoThrow', message }, work, ({ threw }) => !threw);
}

/** Like `expectNoThrow`, but a failure ends the test. Returns what `work` returns. */
export function assertNoThrow<T>(work: () => T, message?: Message): T {
  return checkNoThrow({ name: 'assertNoThrow', message }, work, ({ value }) => value) as T;
}

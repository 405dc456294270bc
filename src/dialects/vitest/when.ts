// `vi.when`: what a mock answers, by its arguments.
import { chai, equals, iterableEquality } from '@vitest/expect';
import { isMockFunction, type Mock } from '@vitest/spy';
import { type ChaiAssertion, flag } from '../common/chai/chain.ts';
import { equalityTesters } from '../common/chai/realm.ts';
import { printValue } from '../common/kernel.ts';

const OUTCOMES = {
  Return: (value: unknown): unknown => value,
  Throw: (value: unknown): never => {
    throw value;
  },
  Resolve: (value: unknown): unknown => Promise.resolve(value),
  Reject: (value: unknown): unknown => Promise.reject(value),
};

type Verb = keyof typeof OUTCOMES;

export interface When extends Disposable {
  /** Starts the answers to calls with these arguments. The latest that is not used up is given. */
  calledWith(...args: unknown[]): Answers;
}

type Answers = When &
  Record<`then${Verb}`, (value: unknown, options?: { times?: number }) => Answers> &
  Record<`then${Verb}Once`, (value: unknown) => Answers>;

export interface WhenOptions {
  /** For a call that has no answer. By default it goes to the implementation that the mock had. */
  onUnmatched?: 'throw' | 'passthrough' | ((...args: never[]) => unknown);
}

interface Case {
  readonly args: readonly unknown[];
  readonly answers: { readonly times: number; given: number; give(): unknown }[];
}

const casesOf = new WeakMap<object, readonly Case[]>();

function answersOf(chain: When, { answers }: Case): Answers {
  const result: Record<string, unknown> = { ...chain };
  for (const [verb, outcome] of Object.entries(OUTCOMES)) {
    const add = (value: unknown, { times = Number.POSITIVE_INFINITY } = {}): unknown => {
      if (!(times > 0)) throw new RangeError(`then${verb}() wants "times" to be more than 0, not ${times}.`);
      answers.push({ times, given: 0, give: () => outcome(value) });
      return result;
    };
    result[`then${verb}`] = add;
    result[`then${verb}Once`] = (value: unknown) => add(value, { times: 1 });
  }
  casesOf.set(result, casesOf.get(chain) ?? []);
  return result as unknown as Answers;
}

/** Replaces the mock's implementation until the result is disposed of. */
export function when(target: (...args: never[]) => unknown, { onUnmatched }: WhenOptions = {}): When {
  if (!isMockFunction(target)) throw new TypeError(`vi.when() wants a mock function, not ${printValue(target)}.`);
  const mock = target as Mock;
  const before = mock.getMockImplementation();
  const cases: Case[] = [];
  const caseOf = (args: unknown[]): Case | undefined =>
    cases.find((one) => equals(args, one.args, [...equalityTesters, iterableEquality]));
  mock.mockImplementation((...args) => {
    const answer = caseOf(args)?.answers.findLast(({ given, times }) => given < times);
    if (answer) answer.given++;
    else if (onUnmatched === 'throw') throw new Error(`vi.when() has no answer to the arguments ${printValue(args)}.`);
    const otherwise = typeof onUnmatched === 'function' ? onUnmatched : before;
    return answer ? answer.give() : otherwise && Reflect.apply(otherwise, undefined, args);
  });
  const chain: When = {
    calledWith(...args) {
      if (!caseOf(args)) cases.push({ args, answers: [] });
      return answersOf(chain, caseOf(args) ?? (cases.at(-1) as Case));
    },
    [Symbol.dispose]: () => void mock.mockImplementation(before ?? (() => {})),
  };
  casesOf.set(chain, cases);
  return chain;
}

export function isWhenChain(value: unknown): value is When {
  return casesOf.has(value as object);
}

/** An answer without a limit has been used once it has been given at all. */
function isOpen({ answers }: Case): boolean {
  return answers.length === 0 || answers.some(({ given, times }) => given < (Number.isFinite(times) ? times : 1));
}

chai.util.addMethod(chai.Assertion.prototype, 'toHaveBeenExhausted', function (this: ChaiAssertion) {
  const cases = casesOf.get(flag(this, 'object') as object);
  if (!cases) throw new TypeError('toHaveBeenExhausted() wants what vi.when() has returned.');
  const open = cases.filter(isOpen).map(({ args }) => printValue(args));
  const unused = `expected every answer to have been given, but not all were to: ${open.join(', ') || 'any arguments'}`;
  this.assert(cases.length > 0 && open.length === 0, unused, 'expected an answer to be left, but none is', undefined);
});

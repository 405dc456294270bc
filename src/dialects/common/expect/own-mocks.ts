import { chai } from '@vitest/expect';
import { type ChaiAssertion, flag } from '../chai/chain.ts';
import { FunctionState, stateOf } from '../kernel.ts';

type Method = (this: ChaiAssertion, ...args: unknown[]) => unknown;

/** The matchers that read a spy's calls, results or order. */
const SPY_MATCHERS = /^(?:to(?:Have|Be)(?:Been)?|nth|last)(?:Nth|Last)?(?:Called|Returned|Resolved)|^toReturn/;
/** tmock records neither results nor an order across functions. */
const NEEDS_MORE = /Return|Resolved|Before|After/;

/** As much of a spy as the matchers of calls read. */
function asSpy({ name, calls }: FunctionState): object {
  const mock = { calls: calls.from(0).map(({ args }) => args) };
  return Object.assign(() => {}, { _isMockFunction: true, getMockName: () => name, mock });
}

export function readsSpy(matcherName: string): boolean {
  return SPY_MATCHERS.test(matcherName);
}

/** What such a matcher is to read in place of `subject`, if that is a function of tmock's mocks. */
export function spyFor(matcherName: string, subject: unknown): object | undefined {
  const state = stateOf(subject);
  if (!(state instanceof FunctionState)) return undefined;
  if (!NEEDS_MORE.test(matcherName)) return asSpy(state);
  throw new TypeError(
    `${matcherName}() needs a function of vi.fn() or jest.fn(), and ${state.name} is a mock of tmock's.\n` +
      'Set its results with willOnce(), and its order with inSequence() or after().',
  );
}

/** Lets `toHaveBeenCalledWith` and its kin take the functions of `mock()`, `mockFn()` and `spy()`. */
export function acceptOwnMocks(): void {
  const prototype = chai.Assertion.prototype as unknown as Record<string, Method>;
  for (const name of Object.getOwnPropertyNames(prototype).filter(readsSpy)) {
    const matcher = prototype[name] as Method;
    chai.util.addMethod(prototype, name, function (this: ChaiAssertion, ...args: unknown[]) {
      const subject = flag(this, 'object');
      const spy = spyFor(name, subject);
      if (!spy) return matcher.apply(this, args);
      flag(this, 'object', spy);
      try {
        matcher.apply(this, args);
      } finally {
        flag(this, 'object', subject);
      }
      return undefined;
    });
  }
}

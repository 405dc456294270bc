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

/** Lets `toHaveBeenCalledWith` and its kin take the functions of `mock()`, `mockFn()` and `spy()`. */
export function acceptOwnMocks(): void {
  const prototype = chai.Assertion.prototype as unknown as Record<string, Method>;
  for (const name of Object.getOwnPropertyNames(prototype).filter((name) => SPY_MATCHERS.test(name))) {
    const matcher = prototype[name] as Method;
    chai.util.addMethod(prototype, name, function (this: ChaiAssertion, ...args: unknown[]) {
      const subject = flag(this, 'object');
      const state = stateOf(subject);
      if (!(state instanceof FunctionState)) return matcher.apply(this, args);
      if (NEEDS_MORE.test(name))
        throw new TypeError(
          `${name}() needs a function of vi.fn() or jest.fn(), and ${state.name} is a mock of tmock's.\n` +
            'Set its results with willOnce(), and its order with inSequence() or after().',
        );
      flag(this, 'object', asSpy(state));
      try {
        matcher.apply(this, args);
      } finally {
        flag(this, 'object', subject);
      }
      return undefined;
    });
  }
}

import { printValue } from '../print/print-value.ts';
import { currentContext, currentHost } from '../scope/context.ts';
import { liveOwner } from '../scope/owner.ts';
import { captureSite } from '../scope/site.ts';
import { mustBeAwaited } from '../time/awaited.ts';
import { checkAction } from './actions.ts';
import { notifyAtCall } from './notices.ts';
import { implicitSequence, SequenceState } from './sequence.ts';
import { addSettledPrerequisite } from './settling.ts';
import { atLeast, Cardinality, checkCount, exactly } from './state/cardinality.ts';
import { ExpectationState } from './state/expectation-state.ts';
import { requireFunctionState } from './state/mock-state.ts';
import { addPrerequisite, updateReadiness } from './state/order.ts';
import type { Expectation, Gaps, Mockable, Signatures } from './state/types.ts';
import { TimeWindow } from './state/window.ts';
import { awaitAtBodyEnd, verifyAtScopeEnd } from './verify.ts';
import { untilSatisfied, wakeWatchers } from './watch.ts';

/** The caller and, in case that is a helper, its caller. Each further frame costs every expectation time. */
const SITE_DEPTH = 2;

/** The clauses of `Expectation`, without its types. */
class Clauses {
  readonly #state: ExpectationState;
  #hasTimes = false;

  constructor(state: ExpectationState) {
    this.#state = state;
  }

  with(...matchers: unknown[]): this {
    return this.#apply(({ pattern }) => pattern.setEach(matchers));
  }

  withArgs(matcher: unknown): this {
    return this.#apply(({ pattern }) => pattern.setWhole(matcher));
  }

  times(count: number | Cardinality): this {
    return this.#apply((state) => {
      if (this.#hasTimes) throw new Error('.times() may be given only once.');
      state.cardinality = count instanceof Cardinality ? count : exactly(checkCount('.times()', count));
      this.#hasTimes = true;
    });
  }

  inSequence(...sequences: unknown[]): this {
    return this.#apply((state) => {
      for (const sequence of sequences) {
        if (sequence instanceof SequenceState) sequence.append(state);
        else throw new TypeError(`.inSequence() needs what sequence() gives, not ${printValue(sequence)}.`);
      }
    });
  }

  after(...expectations: unknown[]): this {
    return this.#apply((state) => {
      for (const earlier of expectations.flat()) addPrerequisite(state, Clauses.#stateOf('.after()', earlier));
    });
  }

  afterSettled(...expectations: unknown[]): this {
    return this.#apply((state) => {
      for (const earlier of expectations.flat())
        addSettledPrerequisite(state, Clauses.#stateOf('.afterSettled()', earlier));
    });
  }

  willOnce(action: unknown): this {
    return this.#apply((state) => {
      checkAction('.willOnce()', action);
      if (state.repeatedAction) throw new Error('.willOnce() must come before .willRepeatedly().');
      state.onceActions.push(action);
      if (!this.#hasTimes) state.cardinality = exactly(state.onceActions.length);
    });
  }

  willRepeatedly(action: unknown): this {
    return this.#apply((state) => {
      checkAction('.willRepeatedly()', action);
      if (state.repeatedAction) throw new Error('.willRepeatedly() may be given only once.');
      state.repeatedAction = action;
      if (!this.#hasTimes) state.cardinality = atLeast(state.onceActions.length);
    });
  }

  retiresOnSaturation(): this {
    this.#state.retiresOnSaturation = true;
    return this;
  }

  within(ms: number): this {
    return this.#apply((state) => windowOf(state).setBound('within', ms));
  }

  notBefore(ms: number): this {
    return this.#apply((state) => windowOf(state).setBound('notBefore', ms));
  }

  every(gaps: Gaps): this {
    return this.#apply((state) => windowOf(state).setGaps(gaps));
  }

  until(expectation: unknown): this {
    return this.#apply((state) => {
      const end = Clauses.#stateOf('.until()', expectation);
      if (state.until) throw new Error('.until() may be given only once.');
      state.until = end;
      windowOf(state).end = end;
      end.heartbeats ??= [];
      end.heartbeats.push(state);
    });
  }

  satisfied(): Promise<boolean> {
    return mustBeAwaited('.satisfied()', untilSatisfied('.satisfied()', this.#state));
  }

  static #stateOf(clause: string, expectation: unknown): ExpectationState {
    if (expectation instanceof Clauses) return expectation.#state;
    throw new TypeError(`${clause} needs what expectCall() gives, not ${printValue(expectation)}.`);
  }

  #apply(clause: (state: ExpectationState) => void): this {
    const state = this.#state;
    try {
      clause(state);
    } catch (misuse) {
      // The error says it all; that the half-built expectation was never met would be noise.
      state.reported = true;
      state.window = undefined;
      throw misuse;
    }
    updateReadiness(state);
    wakeWatchers();
    return this;
  }
}

function windowOf(state: ExpectationState): TimeWindow {
  awaitAtBodyEnd(state.scope);
  state.window ??= new TimeWindow(state);
  return state.window;
}

/** Declares that a mock function is to be called: once, unless its clauses say otherwise. */
export function expectCall<F extends Mockable>(fn: F | undefined): Expectation<Signatures<F>>;
export function expectCall(fn: unknown): unknown {
  const target = requireFunctionState('expectCall()', fn);
  const scope = liveOwner('expectCall()');
  const caller = currentContext();
  const site = captureSite(expectCall, SITE_DEPTH);
  if (currentHost().mockVerbose === 'info')
    notifyAtCall('info', () => `Expecting a call of ${target.name}`, expectCall);
  const state = new ExpectationState(target, site, scope, caller.scope === scope ? caller : { scope });
  target.mock.user = scope;
  target.expectations.push(state);
  target.candidates.push(state);
  verifyAtScopeEnd(state);
  implicitSequence(scope)?.append(state);
  return new Clauses(state);
}

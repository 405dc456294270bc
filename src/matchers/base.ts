import { printValue } from '../print/print-value.ts';
import { FatalFailure, SkipSignal } from '../scope/failure.ts';
import { Undecidable } from './equality/undecidable.ts';
import type { AsymmetricMatcher, Matcher } from './types.ts';

/** A clause about a value, and optionally what is wrong with the part that the clause ends on, such as "is not > 0". */
export interface Reason {
  clause: string;
  verdict?: string;
}

/** Takes a matcher's reason. It is absent on the fast path, where `why?.(…)` builds no text. */
export type Why = (clause: string, verdict?: string) => void;
export type Test = (value: unknown, why?: Why) => boolean;
export type Describe = (negated: boolean) => string;

/** A fatal failure or a `skip()` is on its way to the runner, and is nobody else's to catch. */
export function rethrowIfUnwinding(error: unknown): void {
  if (error instanceof FatalFailure || error instanceof SkipSignal) throw error;
}

/** The reason for a match that ended in an exception. */
export function explainThrown(error: unknown): string {
  rethrowIfUnwinding(error);
  return `which could not be checked: ${error instanceof Undecidable ? error.message : `caught ${printValue(error)}`}`;
}

export function reasonText({ clause, verdict }: Reason): string {
  return verdict ? `${clause}, which ${verdict}` : clause;
}

/** Every matcher is one of these. Matchers call each other's `test`, which may throw; all else calls `matches`. */
export class BaseMatcher implements Matcher<unknown> {
  readonly #describe: Describe;
  readonly #test: Test;

  constructor(describe: Describe, test: Test) {
    this.#describe = describe;
    this.#test = test;
  }

  /** A brand check, which a Proxy does not notice. */
  static is(value: unknown): value is BaseMatcher {
    return typeof value === 'object' && value !== null && #test in value;
  }

  test(value: unknown, why?: Why): boolean {
    return this.#test(value, why);
  }

  matches(value: unknown): boolean {
    try {
      return this.#test(value);
    } catch (error) {
      rethrowIfUnwinding(error);
      return false;
    }
  }

  describe(negated = false): string {
    return this.#describe(negated);
  }

  /** The verdict together with its reason. It may throw, as `test` may. */
  judge(value: unknown): Reason & { matched: boolean } {
    const reason: Reason = { clause: '' };
    const matched = this.#test(value, (clause, verdict) => Object.assign(reason, { clause, verdict }));
    return { ...reason, matched };
  }

  explain(value: unknown): string {
    try {
      return reasonText(this.judge(value));
    } catch (error) {
      return explainThrown(error);
    }
  }

  toString(): string {
    return this.toAsymmetricMatcher();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  // These three make it an asymmetric matcher for Vitest and Jest.
  get $$typeof(): symbol {
    return Symbol.for('jest.asymmetricMatcher');
  }

  // Getters, because Jest calls these on a copy when it prints a difference, and a copy has no private fields.
  get asymmetricMatch(): (value: unknown) => boolean {
    return (value) => this.#test(value);
  }

  get toAsymmetricMatcher(): () => string {
    return () => `<${this.describe()}>`;
  }
}

/** Describes a matcher as "is …" and "is not …". */
export function is(what: () => string): Describe {
  return (negated) => `${negated ? 'is not' : 'is'} ${what()}`;
}

/** Describes a matcher by a verb and its negation, such as "has" and "has no". */
export function verb(plain: string, negative: string, what: () => string): Describe {
  return (negated) => `${negated ? negative : plain} ${what()}`;
}

/** Fails a value that is not what the matcher works on, such as "a string". */
export function wrongKind(wanted: string, why: Why | undefined): false {
  why?.(`which is not ${wanted}`);
  return false;
}

/** A matcher of tmock's as it is, and one of Vitest's or Jest's wrapped. */
export function adoptMatcher(matcher: AsymmetricMatcher): BaseMatcher {
  if (BaseMatcher.is(matcher)) return matcher;
  return new BaseMatcher(
    verb('matches', 'does not match', () => printValue(matcher)),
    (value) => Boolean(matcher.asymmetricMatch(value)),
  );
}

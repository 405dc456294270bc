import { types } from 'node:util';
import { Undecidable } from './equality/undecidable.ts';

/** A predicate's answer together with its reason. */
export class AssertionResult {
  readonly #brand = true;

  constructor(
    readonly success: boolean,
    readonly message: string,
  ) {}

  static is(value: unknown): value is AssertionResult {
    return typeof value === 'object' && value !== null && #brand in value;
  }
}

/** What a predicate returns to pass, with a text for where it was meant to fail. */
export function assertionSuccess(text = ''): AssertionResult {
  return new AssertionResult(true, text);
}

/** What a predicate returns to fail, and say why. */
export function assertionFailure(text: string): AssertionResult {
  return new AssertionResult(false, text);
}

/** Whether a condition holds. A promise is always truthy, so it is refused. */
export function holds(condition: unknown): boolean {
  if (typeof condition !== 'object') return Boolean(condition);
  if (types.isPromise(condition)) {
    // The failure says what is wrong; a rejection on top of it would only mislead.
    condition.catch(() => {});
    throw new Undecidable('a promise is neither true nor false; await it first');
  }
  return AssertionResult.is(condition) ? condition.success : condition !== null;
}

export function reasonOf(condition: unknown): string {
  return AssertionResult.is(condition) ? condition.message : '';
}

import { quickEquals } from './quick.ts';
import { Walk } from './walk.ts';

/** Strict structural equality. Matchers may stand anywhere in `expected`. What a getter or a matcher throws passes through. */
export function equals(actual: unknown, expected: unknown): boolean {
  return quickEquals(actual, expected) ?? new Walk().equals(actual, expected);
}

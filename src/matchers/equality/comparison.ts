import type { MatcherCounter } from './asymmetric.ts';

/** How a part is reached: by a field's name, an index, or a Map's key. */
export type Step = PropertyKey | { mapKey: unknown };

/** Two parts to compare. Without a step it is only a trial, whose failure is not a difference. */
export interface Parts {
  actual: unknown;
  expected: unknown;
  step?: Step;
}

export type Difference =
  | { kind: 'value' | 'class' | 'hidden' | 'custom'; actual: unknown; expected: unknown }
  | { kind: 'length'; actual: number; expected: number }
  | { kind: 'missing' | 'missingMember'; expected: unknown }
  | { kind: 'extra' | 'extraMember'; actual: unknown };

/** Compares one pair of objects. It yields their parts instead of recursing, and is told whether those were equal. */
export type Comparison = Generator<Parts, boolean, boolean>;

export interface Walker extends MatcherCounter {
  /** Whether to go on after a difference, because more of them are wanted. */
  readonly thorough: boolean;
  /** Notes a difference at the current place, or one step below it. */
  differ(difference: Difference, step?: Step): false;
  /** Compares at once, on the call stack. */
  equals(actual: unknown, expected: unknown): boolean;
}

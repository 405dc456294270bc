import { firstDifference } from '../print/print-text.ts';
import { BaseMatcher } from './base.ts';
import type { LocatedDifference } from './equality/walk.ts';
import { locateMismatch } from './locate-mismatch.ts';

/** Another kind of value altogether is further off than any number of wrong fields that a message lists. */
const OTHER_KIND = 12;
/** How unlike two numbers or texts are only settles a tie between equal counts of differences. */
const TIE_WEIGHT = 0.01;

/** From 0, for nearly the same, to 1. */
function unlikeness(actual: unknown, expected: unknown): number {
  if (typeof actual === 'number' && typeof expected === 'number') return 1 - 1 / (1 + Math.abs(actual - expected)) || 1;
  if (typeof actual !== 'string' || typeof expected !== 'string') return 1;
  const shorter = Math.min(actual.length, expected.length);
  let shared = firstDifference(actual, expected);
  for (let back = 1; shared < shorter && actual.at(-back) === expected.at(-back); back++) shared++;
  return 1 - shared / Math.max(actual.length, expected.length);
}

function weigh({ path, difference }: LocatedDifference): number {
  if (difference.kind !== 'value' && difference.kind !== 'class') return 1 + TIE_WEIGHT;
  const { actual, expected } = difference;
  const isWhole = path.length === 0 && typeof expected === 'object' && expected !== null && !BaseMatcher.is(expected);
  return isWhole ? OTHER_KIND : 1 + TIE_WEIGHT * unlikeness(actual, expected);
}

/** How far a value is from matching: 0 if it does, and otherwise about the number of things that are wrong with it. */
export function distanceFrom(matcher: BaseMatcher, value: unknown): number {
  if (matcher.matches(value)) return 0;
  return locateMismatch(matcher, value).reduce((sum, found) => sum + weigh(found), 0) || OTHER_KIND;
}

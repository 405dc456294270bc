import { BaseMatcher, rethrowIfUnwinding } from './base.ts';
import { findDifferences } from './differences.ts';
import type { Step } from './equality/comparison.ts';
import type { LocatedDifference } from './equality/walk.ts';
import { EqualTo } from './matcher.ts';
import { FieldsMatcher } from './objects.ts';

function inFields(matcher: FieldsMatcher, value: Record<PropertyKey, unknown>, path: Step[]): LocatedDifference[] {
  return [...matcher.byName].flatMap(([name, part]): LocatedDifference[] => {
    if (name in value) return locate(part, value[name], [...path, name]);
    const expected = part instanceof EqualTo ? part.expected : part;
    return [{ path: [...path, name], difference: { kind: 'missing', expected } }];
  });
}

function locate(matcher: BaseMatcher, value: unknown, path: Step[]): LocatedDifference[] {
  if (matcher instanceof FieldsMatcher && Object(value) === value)
    return inFields(matcher, value as Record<PropertyKey, unknown>, path);
  if (!(matcher instanceof EqualTo))
    return matcher.test(value) ? [] : [{ path, difference: { kind: 'value', actual: value, expected: matcher } }];
  return findDifferences(value, matcher.expected).flatMap(({ path: below, difference }) =>
    difference.kind === 'value' && BaseMatcher.is(difference.expected)
      ? locate(difference.expected, difference.actual, [...path, ...below])
      : [{ path: [...path, ...below], difference }],
  );
}

/** The places where a value fails a matcher, looking through plain data and `fields`. None if that cannot be told. */
export function locateMismatch(matcher: BaseMatcher, value: unknown): LocatedDifference[] {
  try {
    return locate(matcher, value, []);
  } catch (error) {
    rethrowIfUnwinding(error);
    return [];
  }
}

import { types } from 'node:util';
import { keepsStateInFields, tagOf } from '../../print/object-state.ts';
import { opaqueLabel } from '../../print/opaque.ts';
import { actsAsMatcher, applyMatcher, type MatcherCounter } from './asymmetric.ts';
import { customEqualities } from './custom.ts';

type Fields = Record<string, unknown>;

const { getPrototypeOf, getOwnPropertySymbols, is, keys, values } = Object;
const isEnumerable = Object.prototype.propertyIsEnumerable;

/** Past these a value may have cycles or many shared parts, which only the full walk remembers. */
const DEEPEST = 12;
const MOST_OBJECTS = 5000;

/** What one comparison keeps track of. */
interface Progress {
  objectsLeft: number;
  readonly counter: MatcherCounter | undefined;
}

/** Equality for the small objects and arrays that most assertions compare. Undefined means that it cannot tell. */
export function quickEquals(actual: unknown, expected: unknown, counter?: MatcherCounter): boolean | undefined {
  if (typeof expected !== 'object' || expected === null) return is(actual, expected);
  return same(actual, expected, 0, { objectsLeft: MOST_OBJECTS, counter });
}

function same(actual: unknown, expected: unknown, depth: number, progress: Progress): boolean | undefined {
  if (is(actual, expected)) return true;
  if (typeof expected !== 'object' || expected === null) return false;
  if (actsAsMatcher(expected)) return applyMatcher(expected, actual, progress.counter);
  if (typeof actual !== 'object' || actual === null) return false;
  if (opaqueLabel(actual) !== undefined || opaqueLabel(expected) !== undefined) return false;
  const prototype = getPrototypeOf(expected);
  if (depth > DEEPEST || --progress.objectsLeft < 0 || prototype !== getPrototypeOf(actual)) return undefined;
  if (customEqualities.find(expected)) return undefined;

  let equal: boolean | undefined;
  if (Array.isArray(actual) !== Array.isArray(expected)) return false;
  if (prototype === Object.prototype) equal = sameFields(actual as Fields, expected as Fields, depth + 1, progress);
  else if (prototype !== Array.prototype)
    equal = sameInstances(actual as Fields, expected as Fields, depth + 1, progress);
  else if (Array.isArray(actual)) equal = sameItems(actual, expected as unknown[], depth + 1, progress);
  if (!equal) return equal;
  return getOwnPropertySymbols(actual).length + getOwnPropertySymbols(expected).length === 0 ? true : undefined;
}

/** Fields that differ settle it for any ordinary class. Fields that agree do so only if there is no other state. */
function sameInstances(actual: Fields, expected: Fields, depth: number, progress: Progress): boolean | undefined {
  if (tagOf(expected) === 'Object')
    return sameFields(actual, expected, depth, progress) && (keepsStateInFields(expected) || undefined);
  return types.isDate(actual) && types.isDate(expected) && !is(actual.getTime(), expected.getTime())
    ? false
    : undefined;
}

function sameFields(actual: Fields, expected: Fields, depth: number, progress: Progress): boolean | undefined {
  const wanted = keys(expected);
  const present = keys(actual);
  if (wanted.length !== present.length) return false;
  for (let index = 0; index < wanted.length; index++) {
    const key = wanted[index] as string;
    if (key !== present[index] && !isEnumerable.call(actual, key)) return false;
    const equal = same(actual[key], expected[key], depth, progress);
    if (!equal) return equal;
  }
  return true;
}

function sameItems(actual: unknown[], expected: unknown[], depth: number, progress: Progress): boolean | undefined {
  const { length } = expected;
  if (actual.length !== length) return false;
  for (let index = 0; index < length; index++) {
    if (!(index in actual && index in expected)) return undefined;
    const equal = same(actual[index], expected[index], depth, progress);
    if (!equal) return equal;
  }
  // More values than items means named fields, as on the result of `RegExp.exec`.
  return values(actual).length === length && values(expected).length === length ? true : undefined;
}

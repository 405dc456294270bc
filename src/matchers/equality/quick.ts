import { opaqueLabel } from '../../print/opaque.ts';
import { actsAsMatcher } from '../asymmetric.ts';
import { customEqualities } from './custom.ts';

type Fields = Record<string, unknown>;

const { getPrototypeOf, getOwnPropertySymbols, is, keys, values } = Object;
const isEnumerable = Object.prototype.propertyIsEnumerable;

/** Deeper values may be cyclic, which only the full walk can tell. */
const DEEPEST = 12;

/** Equality for shallow, plain objects and arrays, which most assertions compare. Undefined means that it cannot tell. */
export function quickEquals(actual: unknown, expected: unknown, depth = 0): boolean | undefined {
  if (is(actual, expected)) return true;
  if (typeof expected !== 'object' || expected === null) return false;
  if (actsAsMatcher(expected)) return Boolean(expected.asymmetricMatch(actual));
  if (typeof actual !== 'object' || actual === null) return false;
  if (opaqueLabel(actual) !== undefined || opaqueLabel(expected) !== undefined) return false;
  const prototype = getPrototypeOf(expected);
  if (depth > DEEPEST || prototype !== getPrototypeOf(actual) || customEqualities.find(expected)) return undefined;

  let equal: boolean | undefined;
  if (prototype === Object.prototype) equal = sameFields(actual as Fields, expected as Fields, depth + 1);
  else if (Array.isArray(actual) && Array.isArray(expected) && prototype === Array.prototype)
    equal = sameItems(actual, expected, depth + 1);
  if (!equal) return equal;
  return getOwnPropertySymbols(actual).length + getOwnPropertySymbols(expected).length === 0 ? true : undefined;
}

function sameFields(actual: Fields, expected: Fields, depth: number): boolean | undefined {
  const wanted = keys(expected);
  const present = keys(actual);
  if (wanted.length !== present.length) return false;
  for (let index = 0; index < wanted.length; index++) {
    const key = wanted[index] as string;
    if (key !== present[index] && !isEnumerable.call(actual, key)) return false;
    const equal = quickEquals(actual[key], expected[key], depth);
    if (!equal) return equal;
  }
  return true;
}

function sameItems(actual: unknown[], expected: unknown[], depth: number): boolean | undefined {
  const { length } = expected;
  if (actual.length !== length) return false;
  for (let index = 0; index < length; index++) {
    if (!(index in actual && index in expected)) return undefined;
    const equal = quickEquals(actual[index], expected[index], depth);
    if (!equal) return equal;
  }
  // More values than items means named fields, as on the result of `RegExp.exec`.
  return values(actual).length === length && values(expected).length === length ? true : undefined;
}

import { types } from 'node:util';
import { enumerableKeys, hiddenKeys, isError, isList, namedKeys, tagOf } from '../../print/object-state.ts';
import { compareMaps, compareSets } from './compare-collections.ts';
import type { Comparison, Walker } from './comparison.ts';
import { customEqualities } from './custom.ts';
import { quickEquals } from './quick.ts';

type Fields = Record<PropertyKey, unknown>;
type List = ArrayLike<unknown> & object;

const ERROR_KEYS = ['name', 'message', 'cause', 'errors'];
/** From this length on, it pays to try the quick comparison on each item first. */
const LONG_LIST = 64;

export function compareObjects(actual: object, expected: object, walk: Walker): Comparison {
  return isPlain(actual) && isPlain(expected) && !customEqualities.find(actual)
    ? compareFields(actual as Fields, expected as Fields, enumerableKeys(actual), enumerableKeys(expected), walk)
    : compareInstances(actual, expected, walk);
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(value) === Object.prototype && tagOf(value) === 'Object';
}

function* compareInstances(actual: object, expected: object, walk: Walker): Comparison {
  const custom = customEqualities.find(actual, expected);
  if (custom) return custom(actual as never, expected as never) || walk.differ({ kind: 'custom', actual, expected });
  const tag = tagOf(actual);
  if (Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected) || tag !== tagOf(expected))
    return walk.differ({ kind: 'class', actual, expected });

  const webContent = contentOfWebObject(actual, tag);
  if (webContent !== undefined)
    return webContent === contentOfWebObject(expected, tag) || walk.differ({ kind: 'value', actual, expected });

  const content = compareContent(actual, expected, walk);
  const sameContent = typeof content === 'object' ? yield* content : content;
  if (sameContent === false && !walk.thorough) return false;

  const keysOf = isList(actual) ? namedKeys : enumerableKeys;
  const sameFields = yield* compareFields(actual as Fields, expected as Fields, keysOf(actual), keysOf(expected), walk);
  if (!sameFields && !walk.thorough) return false;

  const sameRest = yield* compareHiddenState(actual as Fields, expected as Fields, content !== undefined, walk);
  return sameContent !== false && sameFields && sameRest;
}

/** The whole state of these is public, while their own fields are Node's caches. */
function contentOfWebObject(value: object, tag: string): string | undefined {
  if (tag === 'URL' || tag === 'URLSearchParams') return String(value);
  return tag === 'Headers' ? JSON.stringify([...(value as Iterable<unknown>)]) : undefined;
}

function bytesOf(value: ArrayBufferLike | DataView): Uint8Array {
  if (value.byteLength === 0) return new Uint8Array();
  return types.isDataView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

/** Compares what a built-in holds apart from its fields. Undefined for any other object. */
function compareContent(actual: object, expected: object, walk: Walker): Comparison | boolean | undefined {
  if (isList(actual)) return compareLists(actual, expected as List, walk);
  if (types.isMap(actual)) return compareMaps(actual as Map<unknown, unknown>, expected as Map<unknown, unknown>, walk);
  if (types.isSet(actual)) return compareSets(actual as Set<unknown>, expected as Set<unknown>, walk);
  if (types.isAnyArrayBuffer(actual) || types.isDataView(actual))
    return compareLists(bytesOf(actual), bytesOf(expected as DataView), walk);
  const same = (read: (value: object) => unknown): boolean =>
    Object.is(read(actual), read(expected)) || walk.differ({ kind: 'value', actual, expected });
  if (types.isDate(actual) || types.isBoxedPrimitive(actual)) return same((value) => value.valueOf());
  if (types.isRegExp(actual)) return same(String);
  if (tagOf(actual) === 'FormData')
    return compareLists([...(actual as Iterable<unknown>)], [...(expected as Iterable<unknown>)], walk);
  return undefined;
}

function* compareLists(actual: List, expected: List, walk: Walker): Comparison {
  const sameLength =
    actual.length === expected.length ||
    walk.differ({ kind: 'length', actual: actual.length, expected: expected.length });
  if (!sameLength && !walk.thorough) return false;
  const shared = Math.min(actual.length, expected.length);
  let equal = true;
  // With an item too many or too few, all that follow it are out of step, so only the first is worth naming.
  for (let index = 0; index < shared && (equal || (sameLength && walk.thorough)); index++) {
    const item = actual[index];
    const wanted = expected[index];
    if (index in actual !== index in expected) {
      equal = walk.differ(
        index in actual ? { kind: 'extra', actual: item } : { kind: 'missing', expected: wanted },
        index,
      );
    } else if (!Object.is(item, wanted) && !(shared >= LONG_LIST && quickEquals(item, wanted, walk))) {
      equal = (yield { actual: item, expected: wanted, step: index }) && equal;
    }
  }
  if (!equal) return false;
  if (actual.length > shared) walk.differ({ kind: 'extra', actual: actual[shared] }, shared);
  if (expected.length > shared) walk.differ({ kind: 'missing', expected: expected[shared] }, shared);
  return sameLength;
}

function* compareFields(
  actual: Fields,
  expected: Fields,
  present: PropertyKey[],
  wanted: PropertyKey[],
  walk: Walker,
): Comparison {
  if (present.length !== wanted.length && !walk.thorough) return false;
  const unclaimed = new Set(present);
  let equal = true;
  for (const key of wanted) {
    const same = unclaimed.delete(key)
      ? yield { actual: actual[key], expected: expected[key], step: key }
      : walk.differ({ kind: 'missing', expected: expected[key] }, key);
    equal &&= same;
    if (!equal && !walk.thorough) return false;
  }
  for (const key of unclaimed) equal = walk.differ({ kind: 'extra', actual: actual[key] }, key);
  return equal;
}

/** Compares state that is not in enumerable fields: an error's message and cause, and what getters reveal. */
function* compareHiddenState(actual: Fields, expected: Fields, hasContent: boolean, walk: Walker): Comparison {
  const keysOf = (value: Fields): PropertyKey[] | undefined => {
    const revealed = hiddenKeys(value, hasContent || isError(value));
    if (!isError(value)) return revealed;
    const standard = ERROR_KEYS.filter(
      (key) => key in value && !Object.prototype.propertyIsEnumerable.call(value, key),
    );
    return [...new Set([...standard, ...(revealed ?? [])])];
  };
  const [present, wanted] = [keysOf(actual), keysOf(expected)];
  if (!present || !wanted) return walk.differ({ kind: 'hidden', actual, expected });
  return yield* compareFields(actual, expected, present, wanted, walk);
}

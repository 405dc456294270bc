import './known-factories.ts';

export { addPrinter } from '../print/custom-printers.ts';
export { printValue } from '../print/print-value.ts';
export { type AssertionResult, assertionFailure, assertionSuccess } from './assertion-result.ts';
export { eq, ge, gt, le, lt, ne, ref } from './comparison.ts';
export { allOf, anyOf, conditional, not } from './composite.ts';
export { type ContainsMatcher, contains, each, isEmpty, sizeIs, whenSorted, whenSortedBy } from './containers.ts';
export { defineMatcher, explainMatch, matches, truly } from './custom.ts';
export { addEquality } from './equality/custom.ts';
export {
  doubleEq,
  doubleNear,
  floatEq,
  isNan,
  nanSensitiveDoubleEq,
  nanSensitiveDoubleNear,
  nanSensitiveFloatEq,
} from './floats.ts';
export { instanceOf, isFalse, isNull, isTrue, isUndefined, notNull, optional, typeOf } from './kinds.ts';
export { _, isMatcher } from './matcher.ts';
export { field, fields, isError, property, resultOf } from './objects.ts';
export { args, key, type PairMatcher, pair } from './pairs.ts';
export { containerEq, elementsAre, pointwise } from './sequences.ts';
export { containsRegex, endsWith, hasSubstr, matchesRegex, startsWith, strCaseEq, strCaseNe } from './text.ts';
export type { Expected, Matcher, NarrowingMatcher } from './types.ts';
export { isSubsetOf, isSupersetOf, unorderedElementsAre, unorderedPointwise } from './unordered.ts';

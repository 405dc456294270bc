// Every public function that makes a matcher.
import { eq, ge, gt, le, lt, ne, ref } from './comparison.ts';
import { allOf, anyOf, conditional, not } from './composite.ts';
import { contains, each, isEmpty, sizeIs, whenSorted, whenSortedBy } from './containers.ts';
import { defineMatcher, truly } from './custom.ts';
import { markFactories } from './factories.ts';
import {
  doubleEq,
  doubleNear,
  floatEq,
  isNan,
  nanSensitiveDoubleEq,
  nanSensitiveDoubleNear,
  nanSensitiveFloatEq,
} from './floats.ts';
import { instanceOf, isFalse, isNull, isTrue, isUndefined, notNull, optional, typeOf } from './kinds.ts';
import { field, fields, isError, property, resultOf } from './objects.ts';
import { args, key, pair } from './pairs.ts';
import { containerEq, elementsAre, pointwise } from './sequences.ts';
import { containsRegex, endsWith, hasSubstr, matchesRegex, startsWith, strCaseEq, strCaseNe } from './text.ts';
import { isSubsetOf, isSupersetOf, unorderedElementsAre, unorderedPointwise } from './unordered.ts';

markFactories('a matcher', { eq, ge, gt, le, lt, ne, ref });
markFactories('a matcher', { allOf, anyOf, conditional, not });
markFactories('a matcher', { contains, each, isEmpty, sizeIs, whenSorted, whenSortedBy });
markFactories('a matcher', { defineMatcher, truly });
markFactories('a matcher', {
  doubleEq,
  doubleNear,
  floatEq,
  isNan,
  nanSensitiveDoubleEq,
  nanSensitiveDoubleNear,
  nanSensitiveFloatEq,
});
markFactories('a matcher', { instanceOf, isFalse, isNull, isTrue, isUndefined, notNull, optional, typeOf });
markFactories('a matcher', { field, fields, isError, property, resultOf });
markFactories('a matcher', { args, key, pair });
markFactories('a matcher', { containerEq, elementsAre, pointwise });
markFactories('a matcher', { containsRegex, endsWith, hasSubstr, matchesRegex, startsWith, strCaseEq, strCaseNe });
markFactories('a matcher', { isSubsetOf, isSupersetOf, unorderedElementsAre, unorderedPointwise });

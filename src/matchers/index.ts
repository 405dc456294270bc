export { eq } from './comparison.ts';
export { addEquality } from './equality/custom.ts';
export { _, isMatcher } from './matcher.ts';
export type { Expected, Matcher, NarrowingMatcher } from './types.ts';

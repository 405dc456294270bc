import { copyValue } from './copy-value.ts';
import { EqualTo } from './matcher.ts';
import type { Expected, Matcher } from './types.ts';

export function eq<T>(expected: Expected<NoInfer<T>>): Matcher<T> {
  return new EqualTo(copyValue(expected));
}

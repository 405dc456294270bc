import { isError, isList } from './object-state.ts';
import { clip, quote } from './print-text.ts';
import { classPrefix, printValue } from './print-value.ts';

/** A value that prints longer than this is worth printing only once in a message. */
export const LONGEST_BRIEF = 72;
/** How much is kept of text that is too long. */
export const BRIEF_LEAD = 30;

/** A small value as `printValue` gives it, and a large one only by its kind or its beginning. */
export function printBriefly(value: unknown): string {
  const text = printValue(value);
  if (text.length <= LONGEST_BRIEF) return text;
  if (typeof value === 'string') return `${quote(value.slice(0, BRIEF_LEAD), BRIEF_LEAD)}…`;
  try {
    if (typeof value === 'object' && value !== null && !isError(value))
      return `${classPrefix(value)}${isList(value) ? '[…]' : '{…}'}`;
  } catch {
    // A value that cannot be asked for its class still has its text.
  }
  return clip(text, BRIEF_LEAD);
}

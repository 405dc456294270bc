import { printValue } from './print-value.ts';

/** What was thrown, for use inside a sentence. */
export function printThrown(error: unknown): string {
  return `it threw ${printValue(error)}`;
}

import { inspect } from 'node:util';
import { opaqueLabel } from './opaque.ts';

/** A value as text of bounded length. It never throws, whatever the value does. */
export function printValue(value: unknown): string {
  try {
    return opaqueLabel(value) ?? inspect(value, { depth: 6 });
  } catch {
    return '[a value that cannot be printed]';
  }
}

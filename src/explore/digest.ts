import { types } from 'node:util';

const { imul } = Math;
const LONGEST_TEXT = 200;
const MOST_KEYS = 20;

/** One step of FNV-1a. */
export function mix(digest: number, value: number): number {
  return imul(digest ^ value, 0x01000193);
}

export function mixText(digest: number, text: string): number {
  let mixed = mix(digest, text.length);
  for (let index = 0; index < text.length && index < LONGEST_TEXT; index++) mixed = mix(mixed, text.charCodeAt(index));
  return mixed;
}

/** Looks only at primitives and at plain data near the top, so that it runs none of the user's code. */
export function mixValue(digest: number, value: unknown, depth: number): number {
  if (typeof value === 'function') return digest;
  if (typeof value !== 'object' || value === null) return mixText(digest, String(value));
  if (depth === 0 || types.isProxy(value)) return digest;
  if (types.isDate(value)) return mixText(digest, String(Date.prototype.getTime.call(value)));
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return digest;
  let mixed = digest;
  for (const key of Object.keys(value).slice(0, MOST_KEYS))
    mixed = mixValue(mixed, Object.getOwnPropertyDescriptor(value, key)?.value, depth - 1);
  return mixed;
}

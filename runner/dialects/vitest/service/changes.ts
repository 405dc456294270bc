// What the plug-ins' hooks make of a configuration, as data that the main thread can lay over its own reading.
import { isDeepStrictEqual } from 'node:util';
import { isPlainObject, type Values } from '../../common/values.ts';

/** The keys that bear on tests, and that Vite does not see to by itself. */
const KEYS = 'assetsInclude define envDir envPrefix environments esbuild oxc resolve ssr test'.split(' ');

function plain(value: unknown, outer: readonly unknown[]): unknown {
  if (outer.includes(value)) return undefined;
  const inner = (one: unknown): unknown => plain(one, [...outer, value]);
  if (Array.isArray(value)) return value.map(inner);
  const isData = isPlainObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (isData) return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, inner(one)]));
  return value instanceof RegExp || !['object', 'function', 'symbol'].includes(typeof value) ? value : undefined;
}

/** A copy of those keys, without functions and instances. */
export function dataOf(config: Values): Values {
  return Object.fromEntries(KEYS.map((key) => [key, plain(config[key], [])]));
}

/** The values of `after` that differ. A list counts as one value. */
export function changesOf(before: Values, after: Values): Values {
  const changed = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  return Object.fromEntries(
    changed.map((key) => {
      const [old, value] = [before[key], after[key]];
      return [key, isPlainObject(old) && isPlainObject(value) ? changesOf(old, value) : value];
    }),
  );
}

export function withChanges(values: Values, changes: Values): Values {
  const laid = Object.entries(changes).map(([key, value]) => {
    const old = values[key];
    return [key, isPlainObject(old) && isPlainObject(value) ? withChanges(old, value) : value];
  });
  return { ...values, ...Object.fromEntries(laid) };
}

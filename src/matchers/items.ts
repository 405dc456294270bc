import { types } from 'node:util';
import { opaqueLabel } from '../print/opaque.ts';
import { perFile } from '../scope/context.ts';
import { requireArgument } from './arguments.ts';
import { BaseMatcher, type Describe, type Why, wrongKind } from './base.ts';
import { Undecidable } from './equality/undecidable.ts';

export type Items = readonly unknown[];

/** An iterable that does not know its size is refused past this, because it may never end. */
const MOST_ITEMS = 2_000_000;

/** What each iterator has given so far, so that a generator can be matched more than once. */
const drained = new WeakMap<object, unknown[]>();
const itemCache = perFile((): { users: number; items?: Map<object, Items> } => ({ users: 0, items: undefined }));

/** Within `work`, each iterable is read once. That serves those that hand out a new iterator over a spent source. */
export function withCachedItems<T>(work: () => T): T {
  const cache = itemCache();
  cache.users++;
  try {
    return work();
  } finally {
    if (--cache.users === 0) cache.items = undefined;
  }
}

function isIterable(value: unknown): value is Iterable<unknown> {
  if (value === null || value === undefined || opaqueLabel(value) !== undefined) return false;
  return typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function';
}

function drain(iterable: Iterable<unknown>): Items {
  const iterator = iterable[Symbol.iterator]();
  const items = drained.get(iterator) ?? [];
  drained.set(iterator, items);
  while (items.length <= MOST_ITEMS) {
    const next = iterator.next();
    if (next.done) break;
    items.push(next.value);
  }
  return items;
}

/** The items of any iterable, or undefined for another value. */
export function itemsOf(value: unknown): Items | undefined {
  if (!isIterable(value)) return undefined;
  if (Array.isArray(value)) return value;
  if (typeof value === 'string' || types.isTypedArray(value) || types.isSet(value) || types.isMap(value))
    return [...(value as Iterable<unknown>)];
  const cache = itemCache();
  const items = cache.items?.get(value) ?? drain(value);
  if (cache.users > 0) cache.items = (cache.items ?? new Map()).set(value, items);
  if (items.length > MOST_ITEMS)
    throw new Undecidable(`it yields more than ${MOST_ITEMS.toLocaleString('en')} items, and may be endless`);
  return items;
}

/** The items of a matcher's operand. */
export function requireItems(caller: string, operand: unknown): unknown[] {
  const items = itemsOf(operand);
  requireArgument(items !== undefined, caller, 'an array or another iterable', operand);
  return [...(items as Items)];
}

export function itemsMatcher(
  describe: Describe,
  test: (items: Items, why: Why | undefined, iterable: unknown) => boolean,
): BaseMatcher {
  return new BaseMatcher(describe, (value, why) => {
    const items = itemsOf(value);
    return items ? test(items, why, value) : wrongKind('iterable', why);
  });
}

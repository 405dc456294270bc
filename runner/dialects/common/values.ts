/** An object from another runner's configuration, not yet checked. */
export type Values = Record<string, unknown>;

/** What may be given as one item, as a list or not at all. */
export function listOf<Item = string>(value: unknown): Item[] {
  return [value].flat(Number.POSITIVE_INFINITY).filter(Boolean) as Item[];
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

export function isPlainObject(value: unknown): value is Values {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Joins objects key by key and lists end to end. `mergeKey` may decide a key otherwise. */
export function mergeValues(
  base: Values,
  overrides: Values,
  mergeKey?: (key: string, old: unknown, value: unknown) => unknown,
): Values {
  const merge = (old: unknown, value: unknown): unknown => {
    if (Array.isArray(old) || Array.isArray(value)) return [old, value].flat();
    return isPlainObject(old) && isPlainObject(value) ? mergeValues(old, value, mergeKey) : value;
  };
  const merged = { ...base };
  for (const [key, value] of Object.entries(overrides)) {
    const old = merged[key];
    if (value === undefined || value === null) continue;
    merged[key] = old === undefined || old === null ? value : (mergeKey?.(key, old, value) ?? merge(old, value));
  }
  return merged;
}

export function keysWhere<Some extends object>(values: Some, isKept: (key: string) => boolean): Partial<Some> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => isKept(key))) as Partial<Some>;
}

export function sentenceList(items: readonly unknown[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/**
 * Shrinks `items`, of which `holds` is true, until no single item can go. It drops ever smaller runs of items and keeps
 * only what it has seen to hold, so the answer is true even when one item undoes another.
 */
export async function minimize<Item>(
  items: readonly Item[],
  holds: (items: readonly Item[]) => Promise<boolean>,
): Promise<readonly Item[]> {
  let kept = items;
  for (let size = Math.ceil(items.length / 2); kept.length > 1; ) {
    const before = kept.length;
    for (let start = 0; start < kept.length && kept.length > size; ) {
      const rest = kept.toSpliced(start, size);
      if (await holds(rest)) kept = rest;
      else start += size;
    }
    if (size === 1 && kept.length === before) break;
    size = Math.ceil(size / 2);
  }
  return kept;
}

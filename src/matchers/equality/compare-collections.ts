import { maximumMatching, UNMATCHED, unmatchedRight } from './bipartite.ts';
import type { Comparison, Parts, Walker } from './comparison.ts';
import { quickEquals } from './quick.ts';

interface Leftovers<T> {
  missing: T[];
  extra: T[];
}

/** More than any message lists. Each one costs a pass over all the items. */
const MOST_MISSING = 20;

/** Pairs off equal items, in any order. */
function* pairOff<T>(items: T[], wanted: T[], walk: Walker): Generator<Parts, Leftovers<T>, boolean> {
  const metBefore = walk.matchersMet;
  const free = new Set(items);
  const missing: T[] = [];
  for (const expected of wanted) {
    const before = free.size;
    for (const actual of free) {
      if (!(quickEquals(actual, expected, walk) ?? (yield { actual, expected }))) continue;
      free.delete(actual);
      break;
    }
    if (free.size === before) missing.push(expected);
    if (missing.length > (walk.thorough ? MOST_MISSING : 0)) break;
  }
  // Taking the first partner is right for plain equality. A matcher may have taken the one that another needed.
  if (missing.length === 0 || walk.matchersMet === metBefore) return { missing, extra: [...free] };
  const partners = maximumMatching(wanted.length, items.length, (left, right) =>
    walk.equals(items[right], wanted[left]),
  );
  return {
    missing: wanted.filter((_, left) => partners[left] === UNMATCHED),
    extra: unmatchedRight(partners, items.length).map((right) => items[right] as T),
  };
}

export function* compareSets(actual: Set<unknown>, expected: Set<unknown>, walk: Walker): Comparison {
  if (actual.size !== expected.size && !walk.thorough) return false;
  const items = [...actual].filter((member) => !expected.has(member));
  const wanted = [...expected].filter((member) => !actual.has(member));
  const { missing: unpaired, extra } = yield* pairOff(items, wanted.filter(isObject), walk);
  const missing = [...wanted.filter((member) => !isObject(member)), ...unpaired];
  for (const member of missing) walk.differ({ kind: 'missingMember', expected: member });
  for (const member of extra) walk.differ({ kind: 'extraMember', actual: member });
  return missing.length + extra.length === 0;
}

export function* compareMaps(actual: Map<unknown, unknown>, expected: Map<unknown, unknown>, walk: Walker): Comparison {
  if (actual.size !== expected.size && !walk.thorough) return false;
  let equal = true;
  const wanted: [unknown, unknown][] = [];
  for (const [mapKey, value] of expected) {
    if (isObject(mapKey)) wanted.push([mapKey, value]);
    else if (!actual.has(mapKey)) equal = walk.differ({ kind: 'missing', expected: value }, { mapKey });
    else equal = (yield { actual: actual.get(mapKey), expected: value, step: { mapKey } }) && equal;
    if (!equal && !walk.thorough) return false;
  }
  const items = [...actual].filter(([key]) => isObject(key) || !expected.has(key));
  const { missing, extra } = yield* pairOff(items, wanted, walk);
  for (const [mapKey, value] of missing) walk.differ({ kind: 'missing', expected: value }, { mapKey });
  for (const [mapKey, value] of extra) walk.differ({ kind: 'extra', actual: value }, { mapKey });
  return equal && missing.length + extra.length === 0;
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}

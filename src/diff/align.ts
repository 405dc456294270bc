import lazy from '../lazy.cts';

/** A hunk of two lists, from `expectedAt` and `actualAt` on, that is the same in both or is not. */
export interface Hunk {
  same: boolean;
  expectedAt: number;
  expectedCount: number;
  actualAt: number;
  actualCount: number;
}

type Same = (expectedIndex: number, actualIndex: number) => boolean;

/** Past these, looking for insertions takes too long, and items are compared by position. */
const LONGEST_SEARCH = 5000;
const MOST_EDITS = 100;
/** More than any diff shows. */
const MOST_HUNKS = 200;

class Hunks {
  readonly all: Hunk[] = [];

  add(same: boolean, expectedCount: number, actualCount: number): void {
    if (expectedCount + actualCount === 0) return;
    const last = this.all.at(-1);
    if (last?.same === same) {
      last.expectedCount += expectedCount;
      last.actualCount += actualCount;
      return;
    }
    const expectedAt = last ? last.expectedAt + last.expectedCount : 0;
    const actualAt = last ? last.actualAt + last.actualCount : 0;
    this.all.push({ same, expectedAt, expectedCount, actualAt, actualCount });
  }
}

/** Lines up two lists. Hunks that are the same alternate with those that differ. */
export function align(expectedLength: number, actualLength: number, same: Same): Hunk[] {
  const shorter = Math.min(expectedLength, actualLength);
  let head = 0;
  while (head < shorter && same(head, head)) head++;
  let tail = 0;
  while (head + tail < shorter && same(expectedLength - 1 - tail, actualLength - 1 - tail)) tail++;
  const [expectedCount, actualCount] = [expectedLength - head - tail, actualLength - head - tail];

  const hunks = new Hunks();
  hunks.add(true, head, head);
  const indices = (length: number): number[] => Array.from({ length }, (_, index) => head + index);
  const edits =
    expectedCount + actualCount > LONGEST_SEARCH
      ? undefined
      : lazy
          .diff()
          .diffArrays(indices(expectedCount), indices(actualCount), { comparator: same, maxEditLength: MOST_EDITS });
  if (edits) {
    for (const { added, removed, count } of edits)
      hunks.add(!added && !removed, added ? 0 : count, removed ? 0 : count);
  } else {
    let index = head;
    for (; index < shorter - tail && hunks.all.length < MOST_HUNKS; index++) hunks.add(same(index, index), 1, 1);
    hunks.add(false, expectedLength - tail - index, actualLength - tail - index);
  }
  hunks.add(true, tail, tail);
  return hunks.all;
}

import lazy from '../lazy.cts';

/** A stretch of two lists, from `expectedAt` and `actualAt` on, that is the same in both or is not. */
export interface Stretch {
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
const MOST_STRETCHES = 200;

class Stretches {
  readonly all: Stretch[] = [];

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

/** Lines up two lists. Stretches that are the same alternate with those that differ. */
export function align(expectedLength: number, actualLength: number, same: Same): Stretch[] {
  const shorter = Math.min(expectedLength, actualLength);
  let head = 0;
  while (head < shorter && same(head, head)) head++;
  let tail = 0;
  while (head + tail < shorter && same(expectedLength - 1 - tail, actualLength - 1 - tail)) tail++;
  const [expectedCount, actualCount] = [expectedLength - head - tail, actualLength - head - tail];

  const stretches = new Stretches();
  stretches.add(true, head, head);
  const indices = (length: number): number[] => Array.from({ length }, (_, index) => head + index);
  const edits =
    expectedCount + actualCount > LONGEST_SEARCH
      ? undefined
      : lazy
          .diff()
          .diffArrays(indices(expectedCount), indices(actualCount), { comparator: same, maxEditLength: MOST_EDITS });
  if (edits) {
    for (const { added, removed, count } of edits)
      stretches.add(!added && !removed, added ? 0 : count, removed ? 0 : count);
  } else {
    let index = head;
    for (; index < shorter - tail && stretches.all.length < MOST_STRETCHES; index++)
      stretches.add(same(index, index), 1, 1);
    stretches.add(false, expectedLength - tail - index, actualLength - tail - index);
  }
  stretches.add(true, tail, tail);
  return stretches.all;
}

export const UNMATCHED = -1;

/**
 * Pairs as many left nodes as possible with right nodes of their own, and returns each left node's partner. A greedy
 * pass settles most; the rest search for an augmenting path, over rows of edges that are bit sets made on demand.
 * `guess` names a likely partner, to spare the greedy pass its search. A wrong guess costs only time.
 */
export function maximumMatching(
  leftCount: number,
  rightCount: number,
  joined: (left: number, right: number) => boolean,
  guess?: (left: number) => number | undefined,
): Int32Array {
  const rightOf = new Int32Array(leftCount).fill(UNMATCHED);
  const leftOf = new Int32Array(rightCount).fill(UNMATCHED);
  let firstFree = 0;
  const take = (left: number, right: number | undefined): boolean => {
    if (right === undefined || leftOf[right] !== UNMATCHED || !joined(left, right)) return false;
    rightOf[left] = right;
    leftOf[right] = left;
    return true;
  };
  for (let left = 0; left < leftCount; left++) {
    while (firstFree < rightCount && leftOf[firstFree] !== UNMATCHED) firstFree++;
    if (firstFree === rightCount) break;
    if (take(left, firstFree) || take(left, guess?.(left))) continue;
    for (let right = firstFree + 1; right < rightCount; right++) if (take(left, right)) break;
  }

  const words = Math.ceil(rightCount / 32);
  const rows: Int32Array[] = [];
  const rowOf = (left: number): Int32Array => {
    const known = rows[left];
    if (known) return known;
    const row = new Int32Array(words);
    for (let right = 0; right < rightCount; right++)
      if (joined(left, right)) row[right >> 5] = (row[right >> 5] as number) | (1 << right);
    rows[left] = row;
    return row;
  };
  // After a failed search its nodes stay visited: no later path can get through them either.
  const visited = new Int32Array(words);
  const reachedFrom = new Int32Array(rightCount);

  const findFreeRight = (start: number): number => {
    const queue = [start];
    for (const left of queue) {
      const row = rowOf(left);
      for (let word = 0; word < words; word++) {
        let fresh = (row[word] as number) & ~(visited[word] as number);
        visited[word] = (visited[word] as number) | fresh;
        for (; fresh !== 0; fresh &= fresh - 1) {
          const right = word * 32 + 31 - Math.clz32(fresh & -fresh);
          reachedFrom[right] = left;
          if (leftOf[right] === UNMATCHED) return right;
          queue.push(leftOf[right] as number);
        }
      }
    }
    return UNMATCHED;
  };

  for (let start = 0; start < leftCount; start++) {
    if (rightOf[start] !== UNMATCHED) continue;
    if (!leftOf.includes(UNMATCHED)) break;
    let right = findFreeRight(start);
    if (right !== UNMATCHED) visited.fill(0);
    while (right !== UNMATCHED) {
      const left = reachedFrom[right] as number;
      const released = rightOf[left] as number;
      rightOf[left] = right;
      leftOf[right] = left;
      right = released;
    }
  }
  return rightOf;
}

export function unmatchedRight(partners: Int32Array, rightCount: number): number[] {
  const taken = new Set(partners);
  return Array.from({ length: rightCount }, (_, right) => right).filter((right) => !taken.has(right));
}

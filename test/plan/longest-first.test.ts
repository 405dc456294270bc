import assert from 'node:assert/strict';
import { test } from 'tmock';
import { longestFirst } from '../../runner/features/history/longest-first.ts';

test('StartsLongFilesThenNewOnesAndLeavesShortOnesInOrder', () => {
  const durations = { a: 5, b: 900, c: 60, e: 4000 };
  assert.deepEqual(
    longestFirst([...'abcde'], (file) => durations[file]),
    [...'ebdac'],
  );
});

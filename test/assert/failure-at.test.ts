import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { addFailure, addFailureAt, captureFailures, fail, hasNonfatalFailure, test } from 'tmock';

test('AddFailureAtTakesAnyFormOfAPath', () => {
  const path = 'data/prices.csv';
  for (const file of [path, resolve(path), pathToFileURL(path)])
    assert.deepEqual(
      captureFailures(() => addFailureAt(file, 12, 'negative')),
      [{ message: 'negative', fatal: false, location: { file: path, line: 12, column: 1 } }],
    );
});

test('HasNonfatalFailureIgnoresFatalOnes', () => {
  const seen: boolean[] = [];
  captureFailures(() => {
    assert.throws(() => fail('fatal'));
    seen.push(hasNonfatalFailure());
    addFailure('not fatal');
    seen.push(hasNonfatalFailure());
  });
  assert.deepEqual(seen, [false, true]);
});

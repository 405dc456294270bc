import assert from 'node:assert/strict';
import { test } from 'tmock';
import { runCases } from './support.ts';

test('NothingPassesByAccidentAsATestEnds', { timeout: 120_000 }, async () => {
  const { verdicts, messages } = await runCases('ends.ts', ['--timeout', '60000']);
  const names = Object.keys(verdicts);
  // The timers of a suite fire once its tests are over, so the file has an entry for that failure.
  const wrong = names.filter((name) => (verdicts[name] === 'failed') !== /fails|^cases\.test\.ts$/.test(name));
  assert.deepEqual(
    wrong.map((name) => `${name}: ${messages[name]}`),
    [],
  );
  assert.equal(names.length, 25);
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'tmock';
import { runCases } from './support.ts';

describe('GoogleMockVerdicts', () => {
  // In a run of its own, because the naggy mocks among the scenarios give hundreds of warnings.
  test('AllAgree', { timeout: 120_000 }, async () => {
    const files = { 'mocks.jsonl': readFileSync(new URL('../verdicts/mocks.jsonl', import.meta.url)) };
    const { verdicts, messages } = await runCases('verdicts.ts', ['--mock-verbose=error'], files);
    assert.deepEqual(messages, {});
    assert.deepEqual(verdicts, { 'GoogleMockVerdicts.AllAgree': 'passed' });
  });
});

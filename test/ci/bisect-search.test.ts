import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { describeFinding } from '../../runner/features/bisect/conclusion.ts';
import { search } from '../../runner/features/bisect/search.ts';
import { info } from '../reporters/events.ts';

const SETTINGS = { root: '/', rerunFlags: [], retries: 0, repeat: 1, seed: 1, iteration: 0 };

/** Trials of a test whose verdict depends only on how often it has run. */
function trialsOf(fails: (run: number) => boolean) {
  let runs = 0;
  const next = () => (fails(++runs) ? 'failed' : 'passed');
  return {
    target: info('A.T'),
    wasQuick: true,
    after: async () => next(),
    sample: async (count: number) => Array.from({ length: count }, next),
    scan: async (steps, usual) => {
      const step = steps.find(() => next() !== usual);
      return step && [step];
    },
  };
}

describe('BisectSearch', () => {
  for (const [name, fails, kind, conclusion] of [
    ['FailsAlone', () => true, 'independent', /^A\.T fails alone, and no other test makes it pass/],
    ['NeverFails', () => false, 'independent', /^A\.T did not fail/],
    ['IsFlakyByChance', (run) => run % 4 === 0, 'flaky', /^A\.T is flaky by itself/],
    ['RunsOnlyOnce', (run) => run > 1, 'runsOnce', /^A\.T passed once/],
  ] as const)
    test(`BlamesNobodyForATestThat${name}`, async () => {
      const trials = trialsOf(fails);
      const finding = await search(trials, [{ name: 'before it', steps: [info('A.Innocent')] }], () => {});
      const text = describeFinding(finding, trials.target, SETTINGS).join('\n');
      assert.equal(finding.kind, kind);
      assert.match(text, conclusion);
      assert.doesNotMatch(text, /A\.Innocent/);
    });
});

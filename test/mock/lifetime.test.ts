import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { runCases } from './support.ts';

describe('MockLifetime', () => {
  test('EachFindingGoesToTheTestThatAnswersForIt', { timeout: 60_000 }, async () => {
    const { verdicts, messages, events } = await runCases('lifetime.ts', [], {
      'rates.ts': 'export const rate = () => 1;',
    });
    const names = Object.keys(verdicts);
    assert.equal(names.length, 26);
    const wrong = names.filter((name) => verdicts[name] !== (name.includes('fails') ? 'failed' : 'passed'));
    assert.deepEqual(
      wrong.map((name) => `${name}: ${messages[name]}`),
      [],
    );

    const warnings = events
      .filter(({ type }) => type === 'notice')
      .map(({ test, text }) => `# ${test.fullName}\n${text}\n`);
    const failures = Object.entries(messages)
      .filter(([name]) => /^(late|server)\.(?!.*action)/.test(name))
      .map(([name, text]) => `# ${name}\n${text}`);
    assertGolden('mock/late-calls.txt', [...failures, ...warnings].join('\n'));
  });
});

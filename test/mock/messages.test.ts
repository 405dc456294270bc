import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { runCases } from './support.ts';

function transcript(events) {
  const at = (location) => `line ${location.line}`;
  return events
    .flatMap((event) => {
      if (event.type === 'testStart') return [`# ${event.test.name}\n`];
      if (event.type === 'notice') return [`${at(event.location)}, ${event.level}: ${event.text}\n`];
      return (event.failures ?? []).map(({ location, message }) => `${at(location)}: ${message}\n`);
    })
    .join('\n');
}

describe('MockMessages', () => {
  test('SayWhatWentWrongAndWhere', { timeout: 120_000 }, async () => {
    const { events, code } = await runCases('messages.ts', ['--timeout', '60000']);
    assertGolden('mock/messages.txt', transcript(events));
    assert.equal(code, 1);
  });

  test('FollowMockVerbose', { timeout: 60_000 }, async () => {
    assertGolden('mock/trace.txt', transcript((await runCases('trace.ts', ['--mock-verbose=info'])).events));
    assert.equal(transcript((await runCases('trace.ts', ['--mock-verbose=error'])).events), '# traced\n');
  });
});

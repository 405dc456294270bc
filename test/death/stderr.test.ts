import assert from 'node:assert/strict';
import { test } from 'tmock';
import { stderrMatcher } from '../../src/death/stderr.ts';

test('TextIsFoundAsItStandsOrAsAPattern', () => {
  const cases: [text: string, stderr: string, found: boolean][] = [
    ['port \\d+', 'bad port 80\n', true],
    ['port \\d+', 'bad port x\n', false],
    ['first.*second', 'first\nsecond\n', true],
    ['f(x) failed', 'f(x) failed\n', true],
    ['open (', 'open (\n', true],
    ['.*', 'anything', true],
    ['^$', '', true],
    ['^$', 'noise', false],
    ['[fatal]', '[fatal] stop', true],
    ['[fatal]', 'a warning', false],
    ['a || b', 'unrelated', false],
  ];
  for (const [text, stderr, found] of cases)
    assert.equal(stderrMatcher('expectDeath', text).matches(stderr), found, `${text} in ${stderr}`);
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { flagsWithout, parseArgs } from '../../runner/dialects/common/flags.ts';
import { PAGE, supportPage } from '../../scripts/support-table.mjs';

const support = 'honoured';
const TABLE: any = {
  flags: {
    runInBand: { support, aliases: ['i'] },
    coverage: { support },
    timeout: { support, takes: 'value', aliases: ['t'] },
    bail: { support, takes: 'optional' },
    roots: { support, takes: 'list' },
  },
};

describe("Another runner's flags", () => {
  test.each([
    ['a --run-in-band b', { runInBand: true }, ['a', 'b']],
    ['--coverage false --no-runInBand', { coverage: false, runInBand: false }, []],
    ['-it5 --timeout=6 -t -1', { runInBand: true, timeout: ['5', '6', '-1'] }, []],
    ['--bail --roots a b --roots=c', { bail: true, roots: ['a', 'b', 'c'] }, []],
    ['--bail 2 a -- --coverage', { bail: '2' }, ['a', '--coverage']],
    ['--coverage --coverage.provider v8', { coverage: { enabled: true, provider: 'v8' } }, []],
    ['--timeout true --other', { timeout: 'true' }, []],
  ])('are read: %s', (line, flags, positionals) => {
    const parsed = parseArgs(line.split(' '), TABLE);
    assert.deepEqual([parsed.flags, parsed.positionals], [flags, positionals]);
  });

  test('mean the same when they are handed on after the paths', () => {
    const words = [
      '-i',
      '-it',
      '-t5',
      '--timeout',
      '--bail',
      '--roots',
      '--coverage',
      '--coverage.a',
      '--no-bail',
      '--x',
      'a',
      'false',
    ];
    const property = fc.property(fc.array(fc.constantFrom(...words)), (args) => {
      const parsed = parseArgs(args, TABLE);
      const again = parseArgs([...parsed.positionals, ...flagsWithout(parsed, [])], TABLE);
      assert.deepEqual(again, parsed);
      assert.equal(parseArgs(flagsWithout(parsed, ['coverage']), TABLE).flags.coverage, undefined);
    });
    fc.assert(property, { seed: 13, numRuns: 500 });
  });

  test('are in the manual as the tables have them', async () => {
    assert.ok(readFileSync(PAGE, 'utf8') === (await supportPage()), 'The page is out of date. Run: npm run docs');
  });
});

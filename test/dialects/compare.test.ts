import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { styleFor } from '../../reporters/text/style.ts';
import { differencesBetween } from '../../runner/features/compare/differences.ts';
import { formatComparison } from '../../runner/features/compare/report.ts';
import { assertGolden } from '../support/golden.ts';

const verdict = (name, status = 'passed', more = {}): any => ({ file: 'a.js', name, status, ...more });

describe('Comparing verdicts', () => {
  test('finds no difference only if both have the same ones, as often', () => {
    const any = fc.record({
      file: fc.constantFrom('a.js', 'b.js'),
      project: fc.constantFrom('x', 'y'),
      name: fc.constantFrom('a', 'b'),
      status: fc.constantFrom('passed', 'failed', 'skipped'),
    });
    const sorted = (list) => JSON.stringify(list.map((one) => JSON.stringify(one)).sort());
    const property = fc.property(
      fc.array(any),
      fc.array(any, { maxLength: 2 }),
      fc.array(any, { maxLength: 2 }),
      (both, theirs, ours) => {
        const differences = differencesBetween([...both, ...theirs], [...ours, ...both.toReversed()]);
        assert.equal(differences.length === 0, sorted(theirs) === sorted(ours));
      },
    );
    fc.assert(property, { seed: 13, numRuns: 500 });
  });

  test('allows for how runners name tests and count failed hooks', () => {
    const theirs = [
      verdict('Cart adds 1.5'),
      verdict('alone'),
      verdict('nowhere', 'failed', { file: '' }),
      verdict(undefined, 'failed'),
    ];
    const ours = [
      verdict('Cart.adds 1.5', 'passed', { project: 'x' }),
      verdict('a.alone', 'passed', { shortName: 'alone' }),
      verdict('nowhere', 'failed'),
    ];
    assert.deepEqual(differencesBetween(theirs, ours), []);
  });

  test('says what differs', () => {
    const side = (title, duration, verdicts) => ({ title, duration, verdicts, passed: false, output: '' });
    const theirs = side('Jest 30.1.0', 4200, [
      verdict('Cart adds'),
      verdict('Cart pays'),
      verdict('Io reads', 'passed', { file: 'b.js' }),
    ]);
    const ours = side('tmock', 310, [
      verdict('Cart.adds'),
      verdict('Cart.pays', 'failed', { message: 'Expected 1, got 2' }),
      verdict('Cart.waits', 'skipped'),
      verdict(undefined, 'failed', { file: 'b.js', message: "Cannot find module './io'" }),
    ]);
    const report = (a, b) => formatComparison(a, b, differencesBetween(a.verdicts, b.verdicts), styleFor(false));
    const same = { ...theirs, title: 'tmock' };
    assertGolden(
      'dialects/compare.txt',
      [report(theirs, ours), report(theirs, same), report(theirs, { ...same, passed: true })].join('\n'),
    );
  });
});

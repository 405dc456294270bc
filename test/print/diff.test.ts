import assert from 'node:assert/strict';
import fc from 'fast-check';
import { captureFailures, describe, expectEq, gt, hasSubstr, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';

function failureOf(actual, expected) {
  return captureFailures(() => expectEq(actual, expected))[0]?.message ?? '';
}

const numbers = (length) => Array.from({ length }, (_, index) => index);
const poem = numbers(12)
  .map((n) => `line ${n}\n`)
  .join('');

class Point {
  x = 1;
}

describe('Diffs', () => {
  test('ShowEachKindOfDifferenceAsPinned', () => {
    const cases = {
      'nested fields': [
        { id: 1, lines: [{ sku: 'a', qty: 2 }], extra: true },
        { id: 1, lines: [{ sku: 'a', qty: 3 }], paid: true },
      ],
      'a matcher that is satisfied is no change': [
        { total: 5, note: 'late' },
        { total: gt(0), note: hasSubstr('paid') },
      ],
      'an inserted item': [[0, 1, 2, 3, 4, 'new', 5, 6, 7, 8, 9], numbers(10)],
      'many differences': [numbers(100).map((n) => -n - 1), numbers(100)],
      maps: [
        new Map<unknown, number>([
          ['a', 1],
          [{ k: 1 }, 2],
          ['c', 3],
        ]),
        new Map<unknown, number>([
          ['a', 2],
          [{ k: 1 }, 2],
        ]),
      ],
      sets: [new Set([1, 2]), new Set([2, 3])],
      classes: [{ at: new Point() }, { at: { x: 1 } }],
      errors: [new Error('x', { cause: 1 }), new Error('x', { cause: 2 })],
      bytes: [Buffer.from([1, 2]), Buffer.from([1, 3])],
      'lines of text': [poem.replace('line 6\n', 'line 6 \r\n').trimEnd(), poem],
      'text in a field': [{ body: 'a\nb' }, { body: 'a\nc' }],
      'one long line': [`${'ab'.repeat(300)}X${'c'.repeat(9)}`, `${'ab'.repeat(300)}Y${'c'.repeat(9)}`],
      'invisible characters': ['a\u00a0b', 'a b'],
      'another normal form': ['e\u0301', '\u00e9'],
      'signed zero': [-0, 0],
      'values that print alike': [Symbol('a'), Symbol('a')],
    };
    const sections = Object.entries(cases).map(
      ([title, [actual, expected]]) => `## ${title}\n${failureOf(actual, expected)}\n`,
    );
    assertGolden('diffs.txt', sections.join('\n'));
  });

  test('BothListsCanBeReadBackFromTheirDiff', () => {
    const list = fc.array(fc.nat(3), { maxLength: 8 });
    const readsBack = (actual, expected) => {
      fc.pre(String(actual) !== String(expected));
      const lines = failureOf(actual, expected).split('\n  [\n')[1].split('\n').slice(0, -1);
      const side = (sign) =>
        lines
          .filter((line) => line[0] === sign || line[0] === ' ')
          .flatMap((line) =>
            line.includes('…') ? new Array(Number(/\d+/.exec(line))).fill('\\d') : line.slice(1).trim(),
          );
      assert.match(actual.join(''), new RegExp(`^${side('+').join('')}$`));
      assert.match(expected.join(''), new RegExp(`^${side('-').join('')}$`));
    };
    fc.assert(fc.property(list, list, readsBack), { seed: 7, numRuns: 200 });
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import * as tmock from 'tmock';
import { captureFailures, describe, expectEq, expectTrue, test } from 'tmock';
import { splitArguments } from '../../src/assert/source-text.ts';

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      'a',
      'a / b',
      'a < b',
      'b > a',
      "')'",
      '"\\","',
      '/[/,)]\\//g',
      '`,)`',
      'new Map<string, number>()',
    ),
    fc.array(tie('expression'), { maxLength: 3 }).map((parts) => `f(${parts.join(', ')})`),
    fc.array(tie('expression'), { maxLength: 3 }).map((parts) => `[${parts.join(', ')}]`),
    tie('expression').map((inner) => `{ k: ${inner}, j }`),
    tie('expression').map((inner) => `\`(\${${inner}},\``),
  ),
}));

describe('SourceText', () => {
  test('SplitsAnyArgumentsAsTheyWereWritten', () => {
    const separator = fc.constantFrom(', ', ',\n  ', ' /* ), */,', ', // (\n');
    const splits = (parts, between) => assert.deepEqual(splitArguments(`${parts.join(between)}); other(1, 2)`), parts);
    fc.assert(fc.property(fc.array(expression, { maxLength: 4 }), separator, splits), { seed: 9, numRuns: 500 });
  });

  test('EndsOnAnyText', () => {
    const text = fc.string({ unit: fc.constantFrom(...'`${}()[]/*\\\'"<>, \na'), maxLength: 40 });
    fc.assert(
      fc.property(text, (source) => splitArguments(source).length <= source.length),
      { seed: 9, numRuns: 500 },
    );
  });

  test('NamesTheExpressionOfTheCallThatFailed', () => {
    const [one, two] = [1, 2];
    const failures = captureFailures(() => {
      void [expectEq(one, 1), expectEq(two, 1)];
      tmock.expectEq<number>(
        // A comment, with (brackets.
        one + two,
        0,
      );
      [false].forEach(expectTrue as any);
    });
    assert.deepEqual(
      failures.map(({ message }) => message.split('\n')[0]),
      ['two is not equal to 1', 'one + two is not equal to 0', 'The condition is not true'],
    );
  });
});

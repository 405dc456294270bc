import { inspect } from 'node:util';

/** One key of a configuration, and the comment above it. */
export interface Entry {
  readonly key: string;
  readonly value: unknown;
  readonly comment?: string;
}

/** The text of a `tmock.config.ts`. An entry without a value is left out. */
export function configText(entries: readonly Entry[]): string {
  const lines = entries
    .filter(({ value }) => value !== undefined)
    .flatMap(({ key, value, comment }) => [
      ...(comment ? [`  // ${comment}\n`] : []),
      `  ${key}: ${inspect(value, { breakLength: Infinity, maxStringLength: null, maxArrayLength: null })},\n`,
    ]);
  return `import { defineConfig } from 'tmock';\n\nexport default defineConfig({${lines.length > 0 ? '\n' : ''}${lines.join('')}});\n`;
}

export const FIRST_TEST = `import { describe, expectCall, expectEq, mock, returns, test } from 'tmock';

interface Prices {
  of(item: string): number;
}

function total(prices: Prices, items: string[]): number {
  return items.reduce((sum, item) => sum + prices.of(item), 0);
}

describe('Total', () => {
  test('AddsThePrices', () => {
    const prices = mock<Prices>();
    expectCall(prices.of).with('tea').times(2).willRepeatedly(returns(3));

    expectEq(total(prices, ['tea', 'tea']), 6);
  });
});
`;

// 200 tests. One leaves the currency changed, and only the last one notices.
import { describe, expectEq, expectTrue, test } from 'tmock';
import { formatPrice, settings } from './prices.js';

function showsCents(from, count) {
  for (let cents = from; cents < from + count; cents++)
    test(`Shows${cents}`, () => expectTrue(formatPrice(cents).startsWith((cents / 100).toFixed(2))));
}

describe('Prices', () => {
  showsCents(0, 137);
  test('ShowsDollars', () => {
    settings.currency = 'USD';
    expectEq(formatPrice(100), '1.00 USD');
  });
  showsCents(137, 61);
  test('DefaultsToEuros', () => expectEq(formatPrice(100), '1.00 EUR'));
});

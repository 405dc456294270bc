// One run in twenty draws a quantity of 0.
import { describe, expectEq, test } from 'tmock';

function unitPrice(total: number, quantity: number) {
  return total / quantity;
}

describe('Orders', () => {
  test('SplitsOne', () => expectEq(unitPrice(5, 1), 5));
  test('SplitsAny', (t) => {
    const quantity = t.seed % 20;
    expectEq(unitPrice(5 * quantity, quantity), 5);
  });
});

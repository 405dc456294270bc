import { receipt } from '@shop';
import { describe, expect, test, vi } from 'tmock/compat';

describe('Snapshots', () => {
  test('hold', () => {
    expect(receipt(7)).toMatchSnapshot();
    expect(vi.fn().mockName('send')).toMatchSnapshot('a hint');
    expect(() => JSON.stringify(1n)).toThrowErrorMatchingSnapshot();
    expect([1, 'a']).toMatchInlineSnapshot(`
      [
        1,
        "a",
      ]
    `);
  });
});

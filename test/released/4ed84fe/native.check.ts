import { type Bank, pay } from '@shop';
import * as t from 'tmock';

class ShopTest extends t.Fixture {
  bank = t.strictMock<Bank>('bank');
}

t.suite(ShopTest, (test) => {
  test('Charges', async ({ bank }) => {
    const first = t
      .expectCall(bank.charge)
      .with(t._, t.gt(9))
      .willOnce(t.resolves({ id: 1 }));
    t.expectCall(bank.charge)
      .with(t.startsWith('card'), 5)
      .after(first)
      .willRepeatedly(t.resolves({ id: 2 }));
    t.expectThat([await pay(bank, 10), await pay(bank, 5)], t.elementsAre(t.field('id', 1), t.fields({ id: 2 })));
  });

  test('MissesACall', ({ bank }) => void t.expectCall(bank.charge).times(t.atLeast(1)));
});

t.describe('Kernel', () => {
  t.test.each([1, 2])('GoesOnAfter %i', (number) => {
    t.recordProperty('number', number);
    console.log('printed', number);
    t.expectEq(number, 1);
    t.expectLt(number, 2);
  });

  t.test('Ticks', async () => {
    const clock = t.fakeClock();
    const beat = t.mockFn<() => void>('beat');
    t.expectCall(beat).within(100);
    setTimeout(beat, 50);
    await clock.advance(100);
  });

  t.test('Skips', () => t.skip('not today'));
  t.test('DISABLED_Waits', () => t.fail('it ran'));
});

// Every test here fails or warns on purpose. test/golden/mock/messages.txt holds what they say.
import {
  _,
  atLeast,
  between,
  consistently,
  eventually,
  expectCall,
  fakeClock,
  gt,
  hasSubstr,
  inSequence,
  lt,
  mock,
  mockFn,
  returns,
  sequence,
  strictMock,
  test,
} from 'tmock';

interface Bank {
  open(): void;
  charge(card: string, cents: number): number;
  save(order: { id: number; lines: string[] }): void;
  close(): void;
}

test('unexpected: arguments', () => {
  const bank = mock<Bank>('bank');
  expectCall(bank.charge).with('card-1', gt(0)).times(between(0, 2));
  expectCall(bank.charge).with(hasSubstr('gift'), _).willRepeatedly(returns(1));
  bank.charge('card-2', 0);
});

test('unexpected: inside an object, too many, the whole list', () => {
  const send = mockFn('send');
  expectCall(send)
    .with({ id: 1, lines: ['tea'] })
    .times(0);
  expectCall(send).withArgs(lt()).times(0);
  send({ id: 1, lines: ['coffee'] }, 2);
});

test('unexpected: prerequisite', () => {
  const bank = mock<Bank>('bank');
  const visit = sequence('visit');
  expectCall(bank.open).inSequence(visit);
  expectCall(bank.charge).times(atLeast(0)).inSequence(visit);
  expectCall(bank.close).inSequence(visit);
  bank.close();
});

test('unexpected: retired', () => {
  const bank = mock<Bank>('bank');
  const charged = expectCall(bank.charge).times(atLeast(1));
  expectCall(bank.charge).with('once', 1).retiresOnSaturation();
  expectCall(bank.close).after(charged);
  bank.charge('once', 1);
  bank.charge('once', 1);
  bank.close();
  bank.charge('once', 1);
});

test('unexpected: one of many', () => {
  const step = mockFn('step');
  inSequence(() => {
    for (let index = 0; index < 12; index++) expectCall(step).with(index);
  });
  for (const index of [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 10, 11]) step(index);
});

test('excess, though the caller catches', () => {
  const bank = mock<Bank>('bank');
  expectCall(bank.charge).times(atLeast(0));
  expectCall(bank.charge).with('card-1', _);
  expectCall(bank.close).times(0);
  try {
    bank.charge('card-1', 5);
    bank.charge('card-1', 6);
    bank.close();
  } catch {}
});

test('uninteresting: strict', () => {
  strictMock<Bank>('bank').charge('card-1', 5);
});

test('uninteresting: naggy', () => {
  const bank = mock<Bank>('bank');
  for (let cents = 1; cents <= 100; cents++) bank.charge('card-1', cents);
  bank.close();
});

test('actions ran out', () => {
  const next = mockFn('next');
  expectCall(next).times(3).willOnce(returns(1));
  for (let count = 0; count < 3; count++) next();
});

test('unsatisfied: nearest calls, as they were', () => {
  const bank = mock<Bank>('bank');
  const order = { id: 2, lines: ['tea'] };
  expectCall(bank.save).times(atLeast(0));
  bank.save({ id: 1, lines: ['tea'] });
  expectCall(bank.save)
    .with({ id: 1, lines: ['tea'] })
    .times(2);
  bank.save(order);
  order.id = 1;
  bank.save(order);
});

test('unsatisfied: hidden by a newer one', () => {
  const bank = mock<Bank>('bank');
  expectCall(bank.charge).with('card-1', 5);
  expectCall(bank.charge).times(atLeast(1));
  bank.charge('card-1', 5);
});

test('timed: early', () => {
  fakeClock();
  const output = mockFn('output');
  expectCall(output).with(true).notBefore(1400).within(1600);
  setTimeout(output, 1399, true);
});

test('timed: late', async () => {
  const clock = fakeClock();
  const [input, output] = [mockFn('input'), mockFn('output')];
  expectCall(output).with(true).after(expectCall(input)).notBefore(1400).within(1600);
  setTimeout(input, 200);
  setTimeout(output, 1801, true);
  await clock.runUntilIdle();
});

test('timed: never', () => {
  fakeClock();
  const output = mockFn('output');
  expectCall(output).times(atLeast(0));
  expectCall(output).with(true).within(50);
  setTimeout(output, 20, false);
});

test('timed: gaps', async () => {
  const clock = fakeClock();
  const tick = mockFn('tick');
  expectCall(tick).times(10).every({ min: 5, max: 10 });
  for (const at of [10, 20, 30, 40, 50, 60, 70, 72]) setTimeout(tick, at, at);
  await clock.advance(75);
});

test('timed: the prerequisite never came', () => {
  fakeClock();
  const bank = mock<Bank>('bank');
  expectCall(bank.close).after(expectCall(bank.open)).within(50);
});

test('timers never run dry', async () => {
  const again = () => setTimeout(again, 5);
  const clock = fakeClock();
  again();
  await clock.runUntilIdle();
});

test('polling', async () => {
  fakeClock({ now: 0 });
  await eventually(() => ({ at: Date.now() }), { at: lt(0) }, { timeout: 50 });
  await consistently(() => Date.now(), lt(75));
  await eventually(() => Promise.reject(new Error('not up')), _, { timeout: 20 });
  await eventually(() => new Promise(() => {}), _);
});

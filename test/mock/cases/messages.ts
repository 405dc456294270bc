// Every test here fails or warns on purpose. test/golden/mock/messages.txt holds what they say.
import {
  _,
  addFailureAt,
  atLeast,
  barrier,
  between,
  consistently,
  deepMock,
  eventually,
  expectCall,
  expectTrue,
  fakeClock,
  fields,
  gt,
  hasSubstr,
  inSequence,
  latch,
  lt,
  mock,
  mockFn,
  onCall,
  resolves,
  returns,
  sequence,
  spy,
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

test('settled: the await is missing', async () => {
  const [charge, send] = [mockFn('charge'), mockFn('send')];
  expectCall(send).afterSettled(expectCall(charge).willOnce(resolves(7)));
  const charging = charge();
  send();
  await charging;
});

test('settled: it is the zero', () => {
  fakeClock();
  const [charge, send] = [mockFn('charge'), mockFn('send')];
  const charged = expectCall(charge).willOnce(() => new Promise((resolve) => setTimeout(resolve, 300)));
  expectCall(send).afterSettled(charged).within(50);
  charge();
});

test('heartbeat: silent until the end', () => {
  fakeClock();
  const [tick, finished] = [mockFn('tick'), mockFn('finished')];
  expectCall(tick).times(atLeast(1)).every({ max: 10 }).until(expectCall(finished).within(100));
  for (const at of [8, 16]) setTimeout(tick, at);
  setTimeout(finished, 90);
});

test('heartbeat: an until that checks nothing', () => {
  const [tick, finished] = [mockFn('tick'), mockFn('finished')];
  expectCall(tick).times(atLeast(0)).until(expectCall(finished));
  finished();
  const optional = expectCall(finished).times(atLeast(0));
  expectCall(tick).times(atLeast(0)).every({ max: 10 }).until(optional);
});

test('window: a second call after tear-down', () => {
  fakeClock();
  const save = mockFn('save');
  expectCall(save).within(500);
  setInterval(save, 150);
});

test('window: too many timers', () => {
  fakeClock();
  const save = mockFn('save');
  expectCall(save).within(3_600_000);
  setInterval(() => {}, 1);
  save();
});

test('not awaited', () => {
  const clock = fakeClock();
  const skipAhead = async () => await clock.advance(5);
  clock.advance(10);
  skipAhead();
  latch(0).wait();
  expectCall(mockFn()).times(0).satisfied();
});

test('a barrier and a latch that timed out', async () => {
  fakeClock();
  const [events, workers] = [barrier(), latch(3)];
  events.open('connected');
  workers.countDown();
  expectTrue(await events.wait(['connected', 'warm', 'row', 'row'], 20));
  events.open('warm');
  if (!(await workers.wait(30))) throw new Error('not all are done');
});

test('a barrier that the test gave up on', { timeout: 20 }, () => barrier().wait('ready'));

test('a default with no action', () => {
  onCall(mock<Bank>('bank').charge).with('card-1', _);
});

test('a spy refuses', () => {
  const disk = { erase(_path: string) {} };
  expectCall(spy(disk, 'erase')).with('/tmp').times(0);
  disk.erase('/tmp');
  disk.erase('/home');
});

const order = (qty: number, city = 'Springfield') => ({
  note: 'leave it with the neighbours',
  lines: [
    { sku: 'tea', qty: 1 },
    { sku: 'cup', qty },
  ],
  ship: { city, zip: '00000' },
});

test('large: one field differs', () => {
  const db = deepMock<{ orders: { save(order: object): void } }>('db');
  expectCall(db.orders.save).with(order(2));
  db.orders.save(order(3));
});

test('large: long text, another kind, a matcher', () => {
  const send = mockFn('send');
  const query = (table: string) =>
    `select id, name, mail, street, city, zip, country from ${table} where id = 1 limit 1`;
  expectCall(send)
    .with(query('users'), order(1), fields({ note: 'ring twice' }))
    .times(0);
  send(query('guests'), undefined, order(1));
});

test('large: the nearest miss is first', () => {
  const file = mockFn('file');
  expectCall(file).with('shelf-2', order(1)).times(0);
  expectCall(file).with('desk', order(1)).times(0);
  expectCall(file).with('shelf-1', order(2, 'Shelbyville')).times(0);
  file('shelf-1', order(1));
});

test('in a data file', () => addFailureAt('prices.csv', 12, 'a negative price'));

test('large: a field inside fields()', () => {
  const save = mockFn('save');
  const { lines } = order(2);
  expectCall(save)
    .with({ data: fields({ lines, ship: fields({ zip: hasSubstr('9') }), paid: true }) })
    .times(0);
  save({ data: order(3) });
});

// Tests that depend on the ones before them, on purpose. Those named "fails" must fail, and no others.
import assert from 'node:assert/strict';
import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import {
  afterEach,
  barrier,
  beforeAll,
  delegate,
  describe,
  expectCall,
  expectEq,
  fakeClock,
  mock,
  mockFn,
  niceMock,
  onCall,
  returns,
  sequence,
  spy,
  strictMock,
  test,
} from 'tmock';
// @ts-expect-error the test writes this module
import * as rates from './rates.ts';

/** Runs work as if the code that is running now had started it, as a server or a timer does. */
function fromHere() {
  const resource = new AsyncResource('test');
  return (work: () => unknown) => resource.runInAsyncScope(work);
}

describe('shared', () => {
  const bank = niceMock<any>('bank');
  const order = sequence();
  beforeAll(() => onCall<any>(bank.rate).willByDefault(returns('suite')));

  test('fails unsatisfied', () => {
    expectCall(bank.charge).inSequence(order);
    onCall<any>(bank.rate).willByDefault(returns('test'));
    delegate(bank, { name: () => 'real' });
  });
  test('starts clean', () => {
    assert.deepEqual([bank.charge(), bank.rate(), bank.name()], [undefined, 'suite', undefined]);
    expectCall(bank.close).inSequence(order);
    bank.close();
  });
});

describe('tear-down', () => {
  const close = mockFn('close');
  afterEach(() => close());
  test('comes before verification', () => void expectCall(close));
});

describe('suite', () => {
  const ping = mockFn('ping');
  beforeAll(() => void expectCall(ping).times(2));
  test('first', () => void ping());
  test('second', () => void ping());
});

describe('restoring', () => {
  const before = { random: Math.random, setTimeout, Date, timeout: AbortSignal.timeout };
  const heir = Object.create({ run() {} });
  let kept: typeof setTimeout;
  let resume: (value?: unknown) => void;
  const leak = () => {
    spy(Math, 'random');
    spy(heir, 'run');
    expectCall<any>(spy<any, any>(rates, 'rate')).willOnce(returns(9));
    assert.equal(rates.rate(), 9);
    fakeClock({ now: 0 });
    kept = setTimeout;
  };
  const check = async () => {
    assert.deepEqual({ random: Math.random, setTimeout, Date, timeout: AbortSignal.timeout }, before);
    assert.deepEqual([Object.hasOwn(heir, 'run'), rates.rate()], [false, 1]);
    await sleep(1);
    await new Promise((resolve) => kept(resolve, 1));
  };

  test('fails by throwing', () => {
    leak();
    throw new Error('on purpose');
  });
  test('after a failure', check);
  test('fails by the real time-out', { timeout: 300 }, async () => {
    leak();
    void barrier().wait('never');
    await new Promise((resolve) => {
      resume = resolve;
    });
    spy(Math, 'random');
  });
  test('fails by a plain await of a fake timer', { timeout: 50 }, () => {
    fakeClock();
    return sleep(10);
  });
  test('after a time-out', async () => {
    resume();
    await sleep(1);
    await check();
    const clock = fakeClock({ now: 0 });
    setTimeout(() => {}, 10);
    for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    assert.equal(clock.now, 0);
  });
});

describe('late', () => {
  const later: (() => unknown)[] = [];
  const leave = (work) => {
    const run = fromHere();
    later.push(() => run(work));
  };
  const shared = mockFn('shared');

  test('fails for one call too many', () => {
    const mail = mock<any>('mail');
    expectCall(mail.send);
    mail.send(1);
    leave(() => mail.send(2));
  });
  test('fails for a strict mock that the next test reaches', () => {
    later.push(strictMock<any>('listener').notify);
  });
  test('fails on a shared mock', () => {
    expectCall(shared).times(0);
    leave(() => shared('stale'));
  });
  test('is warned', () => leave(mock<any>('log').write));
  test('is nice', () => leave(niceMock<any>('log').write));
  test('is innocent', () => {
    expectCall(shared).with('fresh');
    for (const call of later) call();
    shared('fresh');
  });
});

describe('server', () => {
  const handler = strictMock<any>('handler');
  const servers: ReturnType<typeof fromHere>[] = [];
  beforeAll(() => void servers.push(fromHere()));

  test('starts another', () => void servers.push(fromHere()));
  test('is served by both', () => {
    expectCall(handler.get).times(2);
    for (const serve of servers) serve(handler.get);
  });
  for (const index of [0, 1]) {
    test(`fails for an excess call ${index}`, () => {
      expectCall(handler.get).times(0);
      servers[index]!(handler.get);
    });
    test(`fails for an uninteresting call ${index}`, () => {
      onCall<any>(handler.put).willByDefault(returns(1));
      servers[index]!(handler.put);
    });
    test(`fails in its action ${index}`, () => {
      expectCall<any>(handler.get).willOnce(() => expectEq(1, 2));
      servers[index]!(handler.get);
    });
  }
});

describe('memory', () => {
  const shared = mockFn();
  const references: WeakRef<object>[] = [];

  test('makes mocks', () => {
    const bank = mock<any>();
    const [argument, result] = [new (class {})(), {}];
    expectCall(bank.charge).with(argument).within(1000);
    bank.charge(argument);
    expectCall(shared).willRepeatedly(returns(result));
    references.push(...[bank, bank.charge, argument, result].map((each) => new WeakRef(each)));
    shared();
  });
  test('frees them', async () => {
    await sleep(1);
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    assert.deepEqual(
      references.map((each) => each.deref()),
      [undefined, undefined, undefined, undefined],
    );
  });
});

import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import {
  calls,
  describe,
  expectCall,
  expectEq,
  expectNe,
  getter,
  isMatcher,
  mock,
  mockFn,
  niceMock,
  ref,
  returns,
  setter,
  strictMock,
  test,
  verifyAndClearExpectations,
} from 'tmock';
import { headlines } from './support.ts';

class Gauge {
  #level = 1;
  constructor() {
    throw new Error('the constructor ran');
  }
  get level() {
    return this.#level;
  }
  set level(value) {
    this.#level = value;
  }
  read() {
    return this.#level;
  }
  toJSON() {
    return this.#level;
  }
  *[Symbol.iterator]() {
    yield this.#level;
  }
}

describe('MockObject', () => {
  test('GivesTheSameFunctionEachTime', () => {
    const bank = niceMock<any>();
    assert.equal(bank.charge, bank.charge);
    assert.notEqual(bank.charge, bank.refund);
    assert.equal(bank.charge(), undefined);
    assert.ok('charge' in bank);
  });

  test('IsNotTakenForAnythingElse', async () => {
    const bank = strictMock<any>('bank');
    assert.equal(await bank, bank);
    assert.equal(await Promise.resolve().then(() => bank), bank);
    assert.equal(JSON.stringify({ bank }), '{"bank":{}}');
    assert.equal(`${bank}`, '[mock bank]');
    assert.equal(inspect({ bank }), '{ bank: [mock bank] }');
    assert.equal(isMatcher(bank), false);
    assert.throws(() => [...bank], TypeError);
    for (const key of ['then', 'toJSON', 'asymmetricMatch', Symbol.iterator, Symbol.asyncIterator])
      assert.deepEqual([bank[key], key in bank], [undefined, false]);
  });

  test('ComparesByIdentity', () => {
    const [one, other] = [strictMock('same'), strictMock('same')];
    expectEq({ one }, { one });
    expectNe(one, other);
    assert.notDeepEqual(one, other);
    const take = mockFn('take');
    expectCall(take).with(one);
    assert.deepEqual(
      headlines(() => take(other)),
      ['Unexpected call: take([mock same])'],
    );
    take(one);
  });

  test('HoldsGivenAndAssignedProperties', () => {
    const door = strictMock<any>('door', { width: 80, toJSON: mockFn('toJSON') });
    door.height = 200;
    assert.deepEqual(
      Object.entries(door).map(([key]) => key),
      ['width', 'toJSON', 'height'],
    );
    assert.equal(door.width + door.height, 280);
    expectCall<any>(door.toJSON).willOnce(returns('a door'));
    assert.equal(JSON.stringify(door), '"a door"');
    assert.equal(mock<any>({ width: 1 }).width, 1);
  });

  test('StandsInForAClass', () => {
    const gauge = strictMock(Gauge);
    assert.ok(gauge instanceof Gauge);
    assert.equal(gauge.constructor, Gauge);
    assert.equal(JSON.stringify(gauge), '{}');
    assert.equal(inspect(gauge), '[mock Gauge]');
    expectCall(gauge.read).willOnce(returns(5));
    expectCall(gauge[Symbol.iterator]).willOnce(function* () {
      yield 6;
    });
    assert.deepEqual([gauge.read(), ...gauge], [5, 6]);
    assert.deepEqual(
      headlines(() => void gauge.level),
      ['Uninteresting call: get Gauge.level()'],
    );
  });

  test('TurnsPropertiesIntoCalls', () => {
    const gauge = strictMock(Gauge);
    expectCall(getter(gauge, 'level')).willOnce(returns(3));
    expectCall(setter(gauge, 'level')).with(4);
    gauge.level++;
    assert.ok(verifyAndClearExpectations(gauge));
  });

  test('UsesAGivenValueAsTheAccessorsDefault', () => {
    const lamp = niceMock<any>('lamp', { on: false });
    const read = getter(lamp, 'on');
    assert.equal(JSON.stringify(lamp), '{}');
    assert.equal(lamp.on, false);
    lamp.on = true;
    assert.equal(lamp.on, true);
    assert.deepEqual([calls(read), calls(setter(lamp, 'on'))], [[[], []], [[true]]]);
  });

  test('CanBeDisposed', () => {
    const file = strictMock<Disposable>('file');
    assert.deepEqual(
      headlines(() => file[Symbol.dispose]()),
      ['Uninteresting call: file[Symbol.dispose]()'],
    );
  });

  test('WorksWhenFrozen', () => {
    const bank = Object.freeze(niceMock<any>('bank', { id: 1 }));
    expectCall<any>(bank.charge).willOnce(returns(2));
    assert.equal(bank.charge() + bank.id, 3);
  });
});

describe('Arguments', () => {
  test('AreJudgedAndKeptAsTheyWereAtTheCall', () => {
    const save = mockFn('save');
    const [changed, kept] = [{ items: [1] }, { items: [2] }];
    expectCall(save).with(changed, ref(kept));
    save(changed, kept);
    changed.items.push(9);
    assert.deepEqual(calls(save), [[{ items: [1] }, { items: [2] }]]);
    assert.equal(calls(save)[0]![1], kept);
  });

  test('AreCopiedWhenFlatButNotWhenHuge', () => {
    const save = mockFn('save', { strictness: 'nice' });
    const [flat, small, huge] = [{ id: 0 }, new Uint8Array(1), new Uint8Array(1_000_000)];
    save(flat, { small }, { huge });
    flat.id = small[0] = huge[0] = 1;
    const [[first, second, third]] = calls(save) as any;
    assert.deepEqual([first.id, second.small[0], third.huge[0]], [0, 0, 1]);
  });

  test('AreComparedWithTheValueAsItWasDeclared', () => {
    const save = mockFn('save');
    const list = [1];
    expectCall(save).with(list);
    list.push(2);
    assert.deepEqual(
      headlines(() => save(list)),
      ['Unexpected call: save([1, 2])'],
    );
    save([1]);
  });

  test('LeftOutEqualUndefinedAndExtraOnesFail', () => {
    const greet = mockFn('greet');
    expectCall(greet).with('a').times(2);
    expectCall(greet).with('b', undefined);
    greet('a');
    greet('a', undefined);
    greet('b');
    assert.deepEqual(
      headlines(() => greet('a', 'Dr')),
      ["Unexpected call: greet('a', 'Dr')"],
    );
  });
});

import assert from 'node:assert/strict';
import {
  _,
  assignArg,
  delegate,
  describe,
  doAll,
  doDefault,
  expectCall,
  getter,
  gt,
  ignoreResult,
  invokeArgument,
  lt,
  mockFn,
  niceMock,
  onCall,
  rejects,
  resolves,
  returns,
  returnsArg,
  returnsNew,
  saveArg,
  setDefaultValue,
  test,
  throws,
  verifyAndClear,
  verifyAndClearExpectations,
  withArgs,
} from 'tmock';

function doing(action) {
  const fn = mockFn<any>();
  expectCall<any>(fn).willRepeatedly(action);
  return fn;
}

describe('Actions', () => {
  test('GiveResults', async () => {
    assert.equal(doing(returns(1))(), 1);
    assert.equal(doing(returnsArg(1))('a', 'b'), 'b');
    assert.equal(await doing(resolves(2))(), 2);
    assert.equal(doing(ignoreResult(returns(1)))(), undefined);
    assert.equal(doing(withArgs([2, 0], (a, b) => `${a}${b}`))('a', 'b', 'c'), 'ca');
    const make = doing(returnsNew(Set, [1]));
    assert.deepEqual(make(), new Set([1]));
    assert.notEqual(make(), make());
  });

  test('Fail', async () => {
    const error = new Error('no');
    assert.throws(doing(throws(error)), error);
    await assert.rejects(doing(rejects(error))(), error);
  });

  test('RejectNothingUnlessCalled', async () => {
    doing(rejects(new Error('never called')));
    const peek = doing(returns(1));
    await new Promise(setImmediate);
    assert.equal(peek(), 1);
  });

  test('HaveSideEffectsInOrder', () => {
    const box: any = {};
    const out = { size: 0, label: 'x' };
    const result = doing(doAll<any, any>(saveArg(0, box), assignArg(0, { size: 3 }), invokeArgument(1, 'a', 'b')))(
      out,
      (...words) => `${words}${out.size}`,
    );
    assert.equal(box.value, out);
    assert.deepEqual([result, out], ['a,b3', { size: 3, label: 'x' }]);
  });

  test('SeeTheReceiverAndMayCallTheMockAgain', () => {
    const tree = niceMock<any>();
    expectCall<any>(tree.depth)
      .times(3)
      .willRepeatedly(function (this: any, n) {
        return n === 0 ? 0 : 1 + this.depth(n - 1);
      });
    assert.equal(tree.depth(2), 2);
  });

  test('StandInForAConstructor', () => {
    const Socket = doing((port) => ({ port }));
    assert.deepEqual(new Socket(80), { port: 80 });
  });
});

describe('Defaults', () => {
  test('GoFromOnCallToDelegateToDefaultValue', () => {
    const shop = niceMock<any>();
    onCall<any>(shop.price).with(gt(0)).willByDefault(returns('positive'));
    onCall<any>(shop.price)
      .with(_)
      .withArgs([gt(9)])
      .willByDefault(returns('large'));
    delegate(shop, {
      unit: 'real',
      price() {
        return this.unit;
      },
    });
    setDefaultValue(shop, () => 'any');
    setDefaultValue(shop.count, () => 0);
    assert.deepEqual(
      [shop.price(10), shop.price(1), shop.price(0), shop.other(), shop.count()],
      ['large', 'positive', 'real', 'any', 0],
    );
  });

  test('AreReachedByDoDefault', () => {
    const twice = mockFn<(n: number) => number>();
    const box: any = {};
    delegate(twice, (n) => 2 * n);
    expectCall(twice)
      .willOnce(doDefault())
      .willOnce(doAll(saveArg(0, box), doDefault()));
    assert.deepEqual([twice(1), twice(2), box.value], [2, 4, 2]);
  });

  test('DelegateAccessorsToAnObjectWithPrivateState', () => {
    class Counter {
      #count = 1;
      get count() {
        return this.#count;
      }
      set count(value) {
        this.#count = value;
      }
    }
    const [counter, real] = [niceMock(Counter), new Counter()];
    delegate(counter, real);
    expectCall(getter(counter, 'count'));
    counter.count += 2;
    assert.equal(real.count, 3);
  });

  test('SurviveOnlyTheMilderClear', () => {
    const shop = niceMock<any>();
    onCall<any>(shop.price).withArgs(lt()).willByDefault(returns(1));
    delegate(shop, { name: () => 'real' });
    verifyAndClearExpectations(shop);
    assert.deepEqual([shop.price(1, 2), shop.price(2, 1), shop.name()], [1, undefined, 'real']);
    verifyAndClear(shop);
    assert.deepEqual([shop.price(1, 2), shop.name()], [undefined, undefined]);
  });
});

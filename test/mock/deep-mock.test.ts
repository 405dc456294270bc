import assert from 'node:assert/strict';
import { inspect, promisify } from 'node:util';
import {
  calls,
  deepMock,
  delegate,
  describe,
  expectCall,
  expectNe,
  getter,
  invokeArgument,
  onCall,
  printValue,
  returns,
  setDefaultValue,
  spy,
  test,
  verifyAndClear,
  verifyAndClearExpectations,
} from 'tmock';
import { headlines } from './support.ts';

const strict = () => deepMock<any>('db', { strictness: 'strict' });
const nice = () => deepMock<any>('db', { strictness: 'nice' });

describe('DeepMock', () => {
  test('EachPartIsTheSameAndIsNamedByItsPath', () => {
    const db = strict();
    assert.equal(db.a.b.c, db.a.b.c);
    expectNe(db.a.b, db.b.b);
    assert.deepEqual(
      headlines(() => db.a.b.c(1)),
      ['Uninteresting call: db.a.b.c(1)'],
    );
    assert.deepEqual(calls(spy(db.a.b, 'c')), [[1]]);
  });

  test('LookingAtAPartIsNotACall', async () => {
    const db = strict();
    assert.equal(await db.user, db.user);
    assert.deepEqual([printValue(db.user), inspect(db.user), `${db.user}`], Array(3).fill('[mock db.user]'));
    assert.equal(JSON.stringify({ db }), '{}');
  });

  test('APartIsAFunctionAndHasMembers', () => {
    const http = strict();
    expectCall<any>(http).with('/').willOnce(returns(1));
    expectCall<any>(http.get).willOnce(returns(2));
    expectCall<any>(http.Agent).willOnce(returns({ port: 3 }));
    assert.deepEqual([http('/'), http.get(), new http.Agent().port], [1, 2, 3]);
  });

  test('TheNamesOfAFunctionsOwnMembersAreFree', () => {
    const { rpc } = strict();
    for (const key of ['name', 'length', 'call', 'apply', 'bind']) {
      expectCall<any>(rpc[key]).willOnce(returns(key));
      assert.equal(rpc[key](), key);
    }
  });

  test('APartCanBeBoundAppliedAndPromisified', async () => {
    const { user } = strict();
    expectCall<any>(user.find).with(1).times(3).willRepeatedly(returns('Ada'));
    assert.deepEqual(
      [user.find.bind(user)(1), user.find.call(user, 1), user.find.apply(user, [1])],
      Array(3).fill('Ada'),
    );
    expectCall<any>(user.load).willOnce(invokeArgument<any, 0>(0, null, 'Bo'));
    assert.equal(await promisify(user.load)(), 'Bo');
  });

  test('ABoundPartIsStillSeenBehindADelegate', () => {
    const db = nice();
    delegate(db, { find: (id) => id + 1 });
    assert.deepEqual([db.find.bind(db)(1), calls(db.find)], [2, [[1]]]);
  });

  test('IsVerifiedFromAnyPartDown', () => {
    const db = nice();
    expectCall(db.user.role.find);
    expectCall(db.post.find);
    onCall<any>(db.post.tag.count).willByDefault(returns(1));
    assert.deepEqual(
      headlines(() => verifyAndClearExpectations(db.user)),
      ['Unsatisfied expectation: db.user.role.find(…)'],
    );
    assert.deepEqual(
      headlines(() => verifyAndClear(db)),
      ['Unsatisfied expectation: db.post.find(…)'],
    );
    assert.equal(db.post.tag.count(), undefined);
  });

  test('HoldsValuesAndProperties', () => {
    const db = strict();
    db.config.url = 'memory:';
    db.config.name = 'main';
    expectCall<any>(getter(db.pool, 'size')).willOnce(returns(4));
    assert.deepEqual([db.config.url, db.config.name, db.pool.size], ['memory:', 'main', 4]);
  });

  test('DefaultsReachEveryDepth', () => {
    const db = nice();
    const user = {
      tags: ['a'],
      step: 2,
      next(id) {
        return id + this.step;
      },
    };
    delegate(db, { user });
    delegate(db.post, { count: () => 9 });
    setDefaultValue(db, () => 'root');
    setDefaultValue(db.post, () => 'post');
    assert.deepEqual([db.user.next(1), db.user.step, db.user.tags, calls(db.user.next)], [3, 2, ['a'], [[1]]]);
    assert.deepEqual([db.post.count(), db.post.a.b(), db.user.other()], [9, 'post', 'root']);
  });
});

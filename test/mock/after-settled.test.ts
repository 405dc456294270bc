import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import {
  anyNumber,
  describe,
  expectCall,
  fakeClock,
  mockFn,
  onCall,
  rejects,
  resolves,
  returns,
  test,
  throws,
} from 'tmock';
import { runProject } from '../support/project.ts';
import { headlines } from './support.ts';

function pair(action) {
  const [charge, send] = [mockFn<any>('charge'), mockFn('send')];
  const charged = expectCall<any>(charge).willRepeatedly(action);
  expectCall(send).times(anyNumber()).afterSettled(charged);
  return { charge, isRefused: () => headlines(() => send()).length > 0 };
}

describe('AfterSettled', () => {
  class Query extends Promise<number> {}
  const answers = {
    AValue: resolves(7),
    ARejection: rejects(new Error('declined')),
    ASubclass: () => Query.resolve(7),
    // biome-ignore lint/suspicious/noThenProperty: a promise of another library
    AThenable: () => ({ then: (resolve) => setImmediate(resolve, 7) }),
  };
  for (const [name, action] of Object.entries(answers))
    test(`WaitsFor${name}`, async () => {
      const { charge, isRefused } = pair(action);
      const answer = charge();
      assert.equal(isRefused(), true);
      try {
        assert.equal(await answer, 7);
      } catch (error: any) {
        assert.equal(error.message, 'declined');
      }
      assert.equal(isRefused(), false);
    });

  test('ACallWithNoPromiseSettlesAsItEnds', () => {
    const returning = pair(() => returning.isRefused());
    assert.deepEqual([returning.charge(), returning.isRefused()], [true, false]);
    const throwing = pair(throws(new Error('declined')));
    assert.throws(throwing.charge, /declined/);
    assert.equal(throwing.isRefused(), false);
  });

  test('KeepsTheMembersOfAPromise', () => {
    const query = Object.assign(Promise.resolve(1), { cancel() {} });
    assert.equal(pair(returns(query)).charge(), query);
  });

  test('WaitsForEveryCallInAnyOrder', async () => {
    const property = fc.asyncProperty(fc.array(fc.nat(), { minLength: 1, maxLength: 6 }), async (picks) => {
      const finish: (() => void)[] = [];
      const { charge, isRefused } = pair(() => new Promise<void>((resolve) => finish.push(resolve)));
      const pending = picks.map((_, index) => ({ answer: charge(), index }));
      for (const pick of picks) {
        assert.equal(isRefused(), true);
        const [{ answer, index }] = pending.splice(pick % pending.length, 1);
        finish[index]();
        await answer;
      }
      assert.equal(isRefused(), false);
    });
    await fc.assert(property, { seed: 15, numRuns: 30 });
  });

  test('FollowsADefaultActionAndHoldsBackWhatComesLater', async () => {
    const [charge, log, send] = [mockFn('charge'), mockFn('log'), mockFn('send')];
    onCall(charge).willByDefault(resolves(7));
    expectCall(send).after(
      expectCall(log)
        .times(anyNumber())
        .afterSettled([expectCall(charge)]),
    );
    const answer = charge();
    assert.deepEqual(
      headlines(() => send()),
      ['Unexpected call: send()'],
    );
    await answer;
    send();
  });

  test('KnowsOfCallsThatCameBeforeIt', async () => {
    const [done, pending, send] = [mockFn(), mockFn(), mockFn()];
    const earlier = [
      expectCall(done).willOnce(resolves(1)),
      expectCall(pending).willOnce(() => new Promise(setImmediate)),
    ];
    await done();
    const answer = pending();
    expectCall(send).with(1).afterSettled(earlier[0]);
    expectCall(send).with(2).afterSettled(earlier);
    assert.deepEqual(
      headlines(() => [send(1), send(2)]),
      ['Unexpected call: mockFn(2)'],
    );
    await answer;
    send(2);
  });

  test('StartsTheWindowAtTheAnswer', async () => {
    const clock = fakeClock({ now: 0 });
    const [charge, send] = [mockFn<() => Promise<void>>(), mockFn()];
    const sent = expectCall(send)
      .afterSettled(expectCall(charge).willOnce(() => sleep(300)))
      .notBefore(20)
      .within(20);
    void charge().then(() => setTimeout(send, 20));
    assert.deepEqual([await sent.satisfied(), clock.now], [true, 320]);
  });

  test('DoesNotHideAnIgnoredRejection', { timeout: 60_000 }, async () => {
    const source = `import { expectCall, mockFn, rejects, test } from 'tmock';
      test('Ignores', () => {
        const charge = mockFn();
        expectCall(mockFn()).times(0).afterSettled(expectCall(charge).willOnce(rejects(new Error('declined'))));
        charge();
      });`;
    const { messages } = await runProject({ 'a.test.ts': source });
    assert.match(String(messages['a.Ignores']), /declined/);
  });
});

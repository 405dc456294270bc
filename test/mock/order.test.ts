import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  anyNumber,
  between,
  defineCardinality,
  describe,
  expectCall,
  inSequence,
  mockFn,
  returns,
  sequence,
  test,
  truly,
  verifyAndClearExpectations,
} from 'tmock';
import { headlines } from './support.ts';

/** The rules as the manual states them, with nothing remembered between calls but counts and retirement. */
function modelCall(expectations, arg) {
  const earlier = (each) => each.after.flatMap((index) => [expectations[index], ...earlier(expectations[index])]);
  const satisfied = ({ count, min, max }) => count >= min && count <= max;
  const taker = expectations.findLast((each) => !each.retired && each.arg === arg && earlier(each).every(satisfied));
  if (!taker) return { result: undefined, kinds: ['Unexpected call'] };
  if (taker.count++ >= taker.max) return { result: undefined, kinds: ['Excess call'] };
  for (const each of earlier(taker)) each.retired = true;
  if (taker.retires && taker.count === taker.max) taker.retired = true;
  return { result: expectations.indexOf(taker), kinds: [] };
}

describe('Order', () => {
  test('FollowsTheRulesOnRandomGraphs', { timeout: 60_000 }, () => {
    const declaration = fc.record({
      arg: fc.nat(2),
      min: fc.nat(1),
      more: fc.nat(2),
      retires: fc.boolean(),
      after: fc.array(fc.nat(), { maxLength: 2 }),
    });
    const property = fc.property(
      fc.array(declaration, { minLength: 1, maxLength: 7 }),
      fc.array(fc.nat(2), { maxLength: 12 }),
      (declarations, args) => {
        const fn = mockFn();
        const model = declarations.map((each, index) => ({
          ...each,
          max: each.min + each.more,
          count: 0,
          after: index === 0 ? [] : each.after.map((pick) => pick % index),
        }));
        const real = model.map(({ arg }, index) => expectCall(fn).with(arg).willRepeatedly(returns(index)));
        // Last to first, so that each change must be passed on to expectations that already depend on it.
        for (const [index, { min, max, after, retires }] of [...model.entries()].reverse()) {
          real[index]!.after(after.map((earlier) => real[earlier]!)).times(between(min, max));
          if (retires) real[index]!.retiresOnSaturation();
        }
        for (const arg of args) {
          let result;
          const kinds = headlines(() => {
            result = fn(arg);
          }).map((line) => line.split(':')[0]);
          assert.deepEqual({ result, kinds }, modelCall(model, arg));
        }
        assert.equal(
          headlines(() => verifyAndClearExpectations(fn)).length,
          model.filter(({ count, min }) => count < min).length,
        );
      },
    );
    fc.assert(property, { seed: 4, numRuns: 150 });
  });

  test('TriesOnlyTheFrontOfALongSequence', { timeout: 60_000 }, () => {
    const step = mockFn();
    let tries = 0;
    inSequence(() => {
      for (let index = 0; index < 10_000; index++)
        expectCall(step).with(truly((value) => ++tries > 0 && value === index));
    });
    for (let index = 0; index < 10_000; index++) step(index);
    assert.equal(tries, 10_000);
  });

  test('PassesThroughALongChainOfOptionalSteps', { timeout: 60_000 }, () => {
    const [first, optional, last] = [mockFn(), mockFn(), mockFn('last')];
    inSequence(() => {
      expectCall(first);
      for (let index = 0; index < 20_000; index++) expectCall(optional).times(anyNumber());
      expectCall(last);
    });
    assert.deepEqual(
      headlines(() => last()),
      ['Unexpected call: last()'],
    );
    first();
    last();
  });

  test('ChainsNestedAndAsyncBlocksAndNothingAfterThem', async () => {
    const step = mockFn('step');
    await inSequence(async () => {
      expectCall(step).with(1);
      await null;
      inSequence(() => expectCall(step).with(2));
    });
    assert.throws(() => inSequence(() => assert.fail('stop')), /stop/);
    expectCall(step).with('free');
    expectCall(step).with('also free');
    step('also free');
    step('free');
    assert.deepEqual(
      headlines(() => step(2)),
      ['Unexpected call: step(2)'],
    );
    step(1);
    step(2);
  });

  test('LetsAnExpectationJoinASequenceTwice', () => {
    const [step, order] = [mockFn(), sequence()];
    expectCall(step).inSequence(order, order);
    step();
    assert.ok(verifyAndClearExpectations(step));
  });

  test('HoldsBackWhileACustomCardinalityIsUnmet', () => {
    const [toggle, done] = [mockFn(), mockFn('done')];
    const even = expectCall(toggle).times(defineCardinality('an even number of times', (count) => count % 2 === 0));
    expectCall(done).after(even);
    toggle();
    assert.deepEqual(
      headlines(() => done()),
      ['Unexpected call: done()'],
    );
    toggle();
    done();
  });
});

// Prints one JSON line: the cost of a matched call, and of declaring, calling and verifying long sequences.
import { _, expectCall, inSequence, mockFn, returns, test, verifyAndClearExpectations } from 'tmock';
import { CALLS, medianMs, nestedOrder, nsPerCall } from './measure.ts';

function matched(arg: unknown) {
  const rate = mockFn<(item: unknown) => number>();
  expectCall(rate).with(arg).times(CALLS).willRepeatedly(returns(3));
  return rate;
}

function runSequence(length: number): void {
  const step = mockFn<(index: number) => void>();
  inSequence(() => {
    for (let index = 0; index < length; index++) expectCall(step).with(index);
  });
  for (let index = 0; index < length; index++) step(index);
  verifyAndClearExpectations(step);
}

test('mock calls', { timeout: 0 }, () => {
  const line = { sku: 'tea', count: 2 };
  console.log(
    JSON.stringify({
      nsPerCall: nsPerCall(() => matched('tea'), 'tea'),
      nsPerCallWithObject: nsPerCall(() => matched(line), line),
      nsPerCallWithNested: nsPerCall(() => matched(nestedOrder()), nestedOrder()),
      nsPerCallWithNestedAgainstWildcard: nsPerCall(() => matched(_), nestedOrder()),
      sequence10000Ms: medianMs(() => () => runSequence(10_000)),
      sequence1000Ms: medianMs(() => () => runSequence(1000)),
    }),
  );
});

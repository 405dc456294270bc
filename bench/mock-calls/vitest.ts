// Prints one JSON line: the cost of a call of `vi.fn`, to set beside tmock.ts.
import { test, vi } from 'vitest';
import { nestedOrder, nsPerCall } from './measure.ts';

test('mock calls', { timeout: 0 }, () => {
  const make = () => vi.fn().mockReturnValue(3);
  console.log(
    JSON.stringify({
      nsPerCall: nsPerCall(make, 'tea'),
      nsPerCallWithObject: nsPerCall(make, { sku: 'tea', count: 2 }),
      nsPerCallWithNested: nsPerCall(make, nestedOrder()),
    }),
  );
});

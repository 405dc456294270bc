import assert from 'node:assert/strict';
import { calls, delegate, getter, niceMock, test } from 'tmock';

test('AnInterfaceMockHasThePropertiesOfItsDelegate', () => {
  const fake = { limit: 3, double: (value: number) => 2 * value };
  const counter = niceMock<typeof fake>('counter');
  delegate(counter, fake);
  assert.equal(counter.limit, 3);
  counter.limit = 4;
  assert.equal(fake.limit, 4);
  assert.equal(counter.double(2), 4);
  assert.deepEqual([calls(getter(counter, 'limit')), calls(counter.double)], [[[]], [[2]]]);
});

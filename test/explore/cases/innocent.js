// Tests without a race, each of a kind that a careless search would fail.
import { randomUUID } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { expectCall, expectEq, fakeClock, inSequence, niceMock, resolves } from 'tmock';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';

const echo = () => vi.fn(async (value) => value);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function deferred() {
  const made = {};
  made.promise = new Promise((resolve) => {
    made.resolve = resolve;
  });
  return made;
}

async function arrivals(...promises) {
  const arrived = [];
  await Promise.all(promises.map((promise) => promise.then((value) => arrived.push(value))));
  return arrived;
}

/** Stands for chance: it counts across runs and loads. */
function nextNumber(name) {
  appendFileSync(`${name}.count`, '.');
  return readFileSync(`${name}.count`).length;
}

afterEach(() => vi.useRealTimers());

test('four at once', async () => {
  const load = echo();
  appendFileSync('orders.txt', `${(await arrivals(...[1, 2, 3, 4].map((id) => load(id)))).join('')}\n`);
});

test('six at once', async () => {
  await Promise.all([1, 2, 3, 4, 5, 6].map(echo()));
});

test('one after the other', async () => {
  const load = echo();
  expect([await load(1), await load(2)]).toEqual([1, 2]);
});

test('opts out', { explore: false }, async () => {
  const load = echo();
  expect(await arrivals(load(1), load(2))).toEqual([1, 2]);
});

test('settles its own promises', async () => {
  const [slow, quick] = [deferred(), deferred()];
  const load = vi.fn().mockReturnValueOnce(slow.promise).mockReturnValueOnce(quick.promise);
  const arrived = arrivals(load(), load());
  quick.resolve('quick');
  slow.resolve('slow');
  expect(await arrived).toEqual(['quick', 'slow']);
});

test('has a fake that answers in turn', async () => {
  let tail = Promise.resolve();
  const send = vi.fn((value) => {
    tail = tail.then(() => value);
    return tail;
  });
  expect(await arrivals(send(1), send(2), send(3))).toEqual([1, 2, 3]);
});

test('has a fake that answers in batches', async () => {
  const queue = [];
  const send = vi.fn((value) => {
    if (queue.length === 0) queueMicrotask(() => queue.splice(0).map((answer) => answer()));
    return new Promise((resolve) => queue.push(() => resolve(value)));
  });
  expect(await arrivals(send(1), send(2), send(3))).toEqual([1, 2, 3]);
});

test('has a fake with delays', async () => {
  vi.useFakeTimers();
  const load = vi.fn((ms) => sleep(ms).then(() => ms));
  const arrived = arrivals(load(20), load(10));
  vi.advanceTimersByTime(20);
  expect(await arrived).toEqual([10, 20]);
});

test('has a fake that awaits', async () => {
  const load = vi.fn(async (value) => {
    await new Promise(setImmediate);
    return Promise.resolve(value);
  });
  await Promise.all([load(1), load(2), load(3)]);
});

test('returns one settled promise', async () => {
  const load = vi.fn().mockReturnValue(Promise.resolve());
  await Promise.all([load(), load(), load()]);
});

test('has a mock around mocks', async () => {
  const inner = echo();
  const outer = vi.fn(async (value) => inner(value));
  await Promise.all([outer(1), outer(2)]);
});

for (const [name, flush] of [
  ['a timer', () => sleep(0)],
  ['an immediate', () => new Promise(setImmediate)],
  ['ticks', () => Promise.resolve().then().then().then()],
])
  test(`flushes with ${name}`, async () => {
    const [load, loaded] = [echo(), []];
    for (const id of [1, 2]) void load(id).then((value) => loaded.push(value));
    await flush();
    expect(loaded).toHaveLength(2);
  });

test('moves the clock after the answers', async () => {
  vi.useFakeTimers();
  const load = echo();
  const racing = Promise.all([1, 2].map((id) => Promise.race([load(id), sleep(10)])));
  await vi.advanceTimersByTimeAsync(10);
  expect(await racing).toEqual([1, 2]);
});

test('keeps sequences and windows', async () => {
  fakeClock();
  const [api, load] = [niceMock('api'), echo()];
  inSequence(() => {
    expectCall(api.open).willOnce(resolves());
    expectCall(api.close).notBefore(50).within(50);
  });
  void Promise.all([api.open(), load(1)]).then(() => setTimeout(api.close, 50));
});

test('ignores a rejection', async () => {
  vi.fn().mockRejectedValue(new Error('ignored'))();
});

test('waits for I/O and a timer that does not hold the loop', async () => {
  await Promise.all([stat('.'), new Promise((resolve) => setTimeout(resolve, 20).unref())]);
});

describe('a tally', () => {
  const load = echo();
  afterAll(() => expect(load).toHaveBeenCalledTimes(2));
  test('is checked at the end', () => Promise.all([load(1), load(2)]));
});

describe('shared state', () => {
  const load = echo();
  test('is left behind', async () => {
    await Promise.all([load(1), load(2), load(3)]);
    expect(load).toHaveBeenCalledTimes(3);
  });
  test('is counted on', () => expect(load).toHaveBeenCalledTimes(3));

  let cached;
  test('spares a second run its calls', async () => {
    cached ??= await Promise.all([1, 2].map(echo()));
    expectEq(cached, [1, 2]);
  });
  test('is needed', async () => {
    expect(await arrivals(...cached.splice(0).map(echo()))).toHaveLength(2);
  });
});

test('makes other calls each time', async () => {
  await Promise.all(Array.from({ length: 2 + nextNumber('calls') }, echo()));
});

test('fails now and then', async () => {
  await Promise.all([1, 2, 3].map(echo()));
  expect([2, 3, 5]).not.toContain(nextNumber('verdicts'));
});

test('has random arguments', async () => {
  await Promise.all([randomUUID(), randomUUID()].map(echo()));
});

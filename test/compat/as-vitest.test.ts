// Every test here also passes under Vitest 4.1, which wrote the snapshot file.
import {
  afterAll,
  afterEach,
  assert,
  beforeAll,
  beforeEach,
  describe,
  expect,
  expectTypeOf,
  onTestFinished,
  test,
  vi,
} from 'vitest';

describe('expect', () => {
  test('has the matchers of Jest and of Chai', () => {
    expect({ a: [1, { b: 2 }], c: undefined }).toEqual({ a: [1, expect.objectContaining({ b: expect.any(Number) })] });
    expect({ c: undefined }).not.toStrictEqual({});
    expect([1, 2]).to.have.members([2, 1]).and.to.have.lengthOf(2);
    expect(3).toBeOneOf([3, 4]);
    expect(() => expect(1).toBe(2)).toThrow('expected 1 to be 2');
    expect(() => expect(1, 'the total').toBe(2)).toThrow(/^the total: /);
    expect(() => assert.deepEqual([1], [2])).toThrow(/deeply equal/);
    expectTypeOf({ a: 1 }).toEqualTypeOf<{ a: number }>();
  });

  test('compares a thrown error as a whole', () => {
    const fail = () => {
      throw new TypeError('no');
    };
    expect(fail).toThrow(new TypeError('no'));
    expect(fail).not.toThrow(new Error('no'));
    expect(fail).not.toThrow('');
  });

  test('waits for promises', async () => {
    await expect(Promise.resolve([1])).resolves.not.toContain(2);
    await expect(Promise.resolve([1, 2])).resolves.to.have.members([2, 1]);
    await expect(async () => Promise.reject(new Error('late'))).rejects.toThrow('late');
    await expect(expect(Promise.resolve(1)).rejects.toBe(1)).rejects.toThrow('instead of rejecting');
    await expect(expect(Promise.reject(1)).resolves.toBe(1)).rejects.toThrow('instead of resolving');
  });

  test('polls until the matcher holds', async () => {
    let reads = 0;
    await expect.poll(() => ++reads, { interval: 1, timeout: 60_000 }).toBe(3);
    await expect(expect.poll(() => 1, { interval: 1, timeout: 5 }).toBe(2)).rejects.toThrow('expected 1 to be 2');
  });

  test('takes matchers of your own', async () => {
    expect.extend({
      toBeEven: (value) => ({ pass: value % 2 === 0, message: () => `${value} is odd` }),
      async toBeNamed(_, name) {
        return { pass: this.currentTestName === name, message: () => `not ${this.currentTestName}` };
      },
    });
    expect({ n: 2, m: 3 }).toEqual({ n: expect.toBeEven(), m: expect.not.toBeEven() });
    expect(() => expect(3).toBeEven()).toThrow('3 is odd');
    await expect(0).toBeNamed('expect > takes matchers of your own');
  });

  test('counts assertions', () => {
    expect.assertions(2);
    expect.soft(1).toBe(1);
    expect(expect.getState().testPath).toMatch(/as-vitest/);
  });
});

describe('vi', () => {
  afterEach(() => void vi.useRealTimers());

  test('resets a mock to its first implementation', () => {
    const double = vi.fn((n) => 2 * n).mockReturnValue(0);
    expect([double(1), double.mockReset()(1)]).toEqual([0, 2]);
  });

  test('takes spies off', () => {
    const object = { name: () => 'real' };
    const spy = vi.spyOn(object, 'name').mockReturnValue('fake');
    expect(object.name()).toBe('fake');
    vi.restoreAllMocks();
    expect([object.name(), spy.mock.calls.length]).toEqual(['real', 1]);
  });

  test('fakes timers and the date', async () => {
    vi.useFakeTimers({ now: 1000 });
    const seen = [];
    setTimeout(() => seen.push(Date.now()), 50);
    setImmediate(() => seen.push('immediate'));
    setTimeout(() => Promise.resolve().then(() => setTimeout(() => seen.push('nested'), 10)), 60);
    expect(vi.getTimerCount()).toBe(3);
    vi.advanceTimersByTime(50);
    expect(seen).toEqual(['immediate', 1050]);
    await vi.runAllTimersAsync();
    expect([seen.at(-1), vi.getMockedSystemTime()?.getTime(), vi.isFakeTimers()]).toEqual(['nested', 1070, true]);
  });

  test('sets only the date on real timers', async () => {
    vi.setSystemTime(new Date(5));
    await new Promise((resolve) => setTimeout(resolve, 1));
    expect([Date.now(), vi.isFakeTimers()]).toEqual([5, false]);
    expect(() => vi.runAllTimers()).toThrow('not mocked');
  });

  test('waits, and moves a fake clock while it does', async () => {
    vi.useFakeTimers();
    let ready = false;
    setTimeout(() => {
      ready = true;
    }, 3);
    await vi.waitFor(() => expect(ready).toBe(true), { interval: 1, timeout: 60_000 });
    await expect(vi.waitUntil(() => 7)).resolves.toBe(7);
    await expect(vi.waitUntil(() => 0, { interval: 1, timeout: 5 })).rejects.toThrow('Timed out');
  });

  test('stubs globals and variables', () => {
    vi.stubGlobal('stubbed', 1).stubGlobal('stubbed', 2).stubEnv('STUBBED', 'yes');
    expect([globalThis.stubbed, process.env.STUBBED]).toEqual([2, 'yes']);
    vi.unstubAllGlobals().unstubAllEnvs();
    expect(['stubbed' in globalThis, 'STUBBED' in process.env]).toEqual([false, false]);
  });
});

describe('hooks', () => {
  const log = [];
  const note = (text) => () => void log.push(text);
  afterAll(() => {
    const each = ['body', 'after 2', 'after 1', 'undo 2', 'undo 1', 'finished'];
    expect(log).toEqual([...each, 'last 2', 'last 1', 'undo all']);
  });

  describe('in order', () => {
    beforeAll(() => note('undo all'));
    afterAll(note('last 1'));
    afterAll(note('last 2'));
    beforeEach(() => note('undo 1'));
    beforeEach(async (context) => {
      context.shared = 'from the hook';
      return note('undo 2');
    });
    afterEach(note('after 1'));
    afterEach(note('after 2'));
    test('runs between them', (context) => {
      onTestFinished(note('finished'));
      context.onTestFailed(note('failed'));
      log.push('body');
      expect([context.shared, context.task.name, declaredLater]).toEqual(['from the hook', 'runs between them', 1]);
    });
  });
});

describe('a body runs when the file has been evaluated', () => {
  const seen = declaredLater;
  test('so it sees later constants', () => expect(seen).toBe(1));
});
const declaredLater = 1;

describe('tables', () => {
  const named = (title) => expect(expect.getState().currentTestName).toBe(`tables > ${title}`);
  test.each([[1.5, 'a', { b: [1] }, '0: 1 a {"b":[1]} \'a\'']])('%#: %i %s %j $1', (...row) => named(row[3]));
  test.each([{ a: 'x', b: { c: 2 }, title: "'x' 2 undefined" }])('$a $b.c $d', ({ title }) => named(title));
  test.each`
    left | right
    ${1} | ${[2]}
  `('$left and $right', () => named('1 and [ 2 ]'));
  test.each([[1]])('a short row', (_, done) => expect(done).toBeUndefined());
  test.for([[1, 2]])('for %i', ([a, b], { task }) => expect([a, b, task.name]).toEqual([1, 2, 'for 1']));
  describe.each([['p', 'q']])('%s', () => test('inner', () => named(`p > inner`)));
});

describe('modifiers', () => {
  test.fails('turns a thrown error round', () => expect(1).toBe(2));
  test.fails('and a soft failure', () => void expect.soft(1).toBe(2));
  test.fails('and a wrong count', () => expect.assertions(1));
  test.runIf(true).skipIf(false)('chain', ({ skip }) => expect(skip(false)).toBeUndefined());

  let attempts = 0;
  describe.concurrent('concurrent', () => {
    let meet: (value?: unknown) => void;
    const met = new Promise((resolve) => {
      meet = resolve;
    });
    for (const name of ['one', 'two'])
      test(name, async ({ expect }) => {
        expect.assertions(1);
        if (++attempts === 2) meet();
        await met;
        expect(attempts).toBe(2);
      });
  });
});

describe('fixtures', () => {
  const log = [];
  const withDb = test.extend({
    url: 'memory',
    db: async ({ url }, use) => {
      log.push('open');
      await use({ url });
      log.push('close');
    },
    unused: ({ url }) => expect.unreachable(url),
    automatic: [({ task }, use) => use(log.splice(0) && task.name), { auto: true }],
  });

  withDb('are made on demand, and end after the test', ({ db, automatic, onTestFinished }) => {
    expect([db, automatic]).toEqual([{ url: 'memory' }, 'are made on demand, and end after the test']);
    onTestFinished(() => expect(log.at(-1)).toBe('close'));
  });

  describe('overridden', () => {
    withDb.override({ url: 'disk' });
    withDb('for one suite', ({ db }) => expect(db.url).toBe('disk'));
  });

  const built = test.extend('base', 2).extend('twice', ({ base }) => 2 * base);
  built('may be built one by one', ({ twice }) => expect(twice).toBe(4));
});

describe('snapshots', () => {
  test('of many kinds', async () => {
    const mock = vi.fn(() => 1);
    mock('a');
    expect({ b: new Map([[1, new Set('a')]]), a: [/\d/, new Date(0), 1n, -0, class Foo {}], mock }).toMatchSnapshot();
    expect('back`tick \\ $'.concat('{dollar} "quote"\r\nline')).toMatchSnapshot('a hint');
    expect({ id: 7 }).toMatchInlineSnapshot(`
      {
        "id": 7,
      }
    `);
    expect({ id: Math.random(), list: [{ at: new Date() }] }).toMatchSnapshot({
      id: expect.any(Number),
      list: [{ at: expect.any(Date) }],
    });
    await expect(Promise.reject(new TypeError('bad'))).rejects.toThrowErrorMatchingSnapshot();
  });

  test.each([1, 2, 3])('under one name', (n) => expect(n).toMatchSnapshot());
  test('with a\nline break', () => expect(1).toMatchSnapshot());
});

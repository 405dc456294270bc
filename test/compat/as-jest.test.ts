// Every test here also passes under Jest 30, which wrote the snapshot file.
import { afterAll, afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';

describe('expect', () => {
  test('compares only the message of a thrown error', async () => {
    const fail = () => {
      throw Object.assign(new TypeError('no way'), { code: 1 });
    };
    expect(fail).toThrow(new Error('no way'));
    expect(fail).not.toThrow(new TypeError('no'));
    expect(fail).toThrow('');
    expect(fail).toThrow(TypeError);
    expect(() => {}).not.toThrow('no');
    expect(() => expect(() => {}).toThrow('no')).toThrow();
    await expect(Promise.reject(new Error('late'))).rejects.toThrow(/^late$/);
  });

  test('gives matchers the tools of Jest', () => {
    expect.extend({
      toBeLike(actual, expected) {
        const { matcherHint, printReceived, printExpected } = this.utils;
        const message = () => `${matcherHint('toBeLike')} ${printReceived(actual)} ${printExpected(expected)}`;
        return { pass: this.equals(actual, expected), message };
      },
    });
    expect([1]).toBeLike([1]);
    expect(() => expect(1).toBeLike(2)).toThrow('toBeLike');
  });
});

test('passes a body nothing', (...args) => expect(args).toEqual([]));

describe('jest', () => {
  afterEach(() => void jest.useRealTimers());

  test('resets a mock to doing nothing', () => {
    const double = jest.fn((n) => 2 * n);
    expect([double(1), double.length, double.getMockName()]).toEqual([2, 1, 'jest.fn()']);
    jest.resetAllMocks();
    expect([double(1), double.getMockImplementation()]).toEqual([undefined, undefined]);
  });

  test('lets new reach an arrow function', () => {
    const make = () => ({ made: true });
    const Client = jest.fn().mockImplementation(make);
    expect([new Client().made, Client.getMockImplementation()]).toEqual([true, make]);
    expect(new (jest.fn().mockReturnValue({ a: 1 }))()).toEqual({ a: 1 });
  });

  test('restores spies and replaced properties', async () => {
    const object = { read: async () => 'real', size: 1 };
    jest.spyOn(object, 'read').mockResolvedValueOnce('once');
    jest.replaceProperty(object, 'size', 2);
    expect([await object.read(), await object.read(), object.size]).toEqual(['once', 'real', 2]);
    jest.restoreAllMocks();
    expect([jest.isMockFunction(object.read), object.size]).toEqual([false, 1]);
  });

  test('fakes timers and ticks', () => {
    jest.useFakeTimers({ now: 100, doNotFake: ['performance'] });
    const seen = [];
    process.nextTick(() => seen.push('tick'));
    for (const ms of [5, 5, 9]) setTimeout(() => seen.push(jest.now()), ms);
    jest.runAllTicks();
    jest.advanceTimersToNextTimer();
    expect([seen, jest.getTimerCount()]).toEqual([['tick', 105, 105], 1]);
  });

  test('ends with done, also on fake timers', (done) => {
    jest.useFakeTimers();
    setTimeout(done, 1000);
    jest.runOnlyPendingTimers();
  });
});

describe('hooks', () => {
  const log = [];
  afterAll(() => expect(log).toEqual(['ready', 'body', 'after 1', 'after 2']));

  describe('in order', () => {
    beforeEach((ready) => void setImmediate(() => log.push('ready') && ready()));
    afterEach(() => void log.push('after 1'));
    afterEach(() => void log.push('after 2'));
    test('runs between them', () => expect(log.push('body')).toBe(2));
  });
});

describe('tables', () => {
  const named = (title) => expect(expect.getState().currentTestName).toBe(`tables ${title}`);
  test.each([[1.5, 'a', 'b', { c: 1 }]])('%#: %i %s %p %j 100%%', () => named('0: 1 a "b" {"c":1} 100%'));
  test.each([{ a: 'x', b: { c: [2] } }])('$#: $a $b.c $b $d', () => named('0: x [2] {"c": [Array]} $d'));
  test.each`
    left | right
    ${1} | ${'r'}
  `('$left and $right', () => named('1 and r'));
  test.each([7])('with done', (n, done) => done(n === 7 ? undefined : new Error('wrong row')));
  test.failing.each([1])('failing', (n, done) => done(new Error(`row ${n}`)));
});

describe('snapshots', () => {
  test('of many kinds', () => {
    const mock = jest.fn(() => 1);
    mock('a');
    expect({
      b: new Map([[1, new Set('a')]]),
      a: [/\d/, new Date(0), 1n, -0, new TypeError('t')],
      mock,
    }).toMatchSnapshot();
    expect('back`tick \\ "quote"\r\nline').toMatchSnapshot('a hint');
    expect({ id: Math.random() }).toMatchSnapshot({ id: expect.any(Number) });
    const fail = () => {
      throw new TypeError('bad', { cause: new Error('root') });
    };
    expect(fail).toThrowErrorMatchingSnapshot();
    expect(fail).toThrowErrorMatchingInlineSnapshot(`
      "bad
      Cause: root"
    `);
  });

  test.each([1, 2, 3])('under one name', (n) => expect(n).toMatchSnapshot());
  test('with a\nline break', () => expect(1).toMatchSnapshot());
});

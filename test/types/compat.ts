import { gt } from 'tmock';
import { beforeEach, describe, expect, expectTypeOf, jest, type Mock, test, vi } from 'tmock/compat';

declare module 'tmock/compat' {
  interface Matchers<T> {
    toBeEven(): T;
  }
}

describe.concurrent.each([[1, 'a']])('%i', (count, text) => {
  expectTypeOf([count, text] as const).toEqualTypeOf<readonly [number, string]>();
  beforeEach<{ user: string }>((context) => context.user.length);
  test('context', async ({ expect, task, skip }) => {
    skip(task.name === '');
    expect({ count }).toEqual({ count: gt(0) });
    expect(count).toBeEven();
    await expect(Promise.resolve(1)).resolves.toMatchInlineSnapshot('1');
    await expect.poll(() => 1).toBe(1);
    // @ts-expect-error: there is no such matcher
    expect(1).toEquel(1);
  });
  test('done', (done) => done());
  test.skip.each`
    a
    ${1}
  `('$a', ({ a }) => expect(a).toBe(1));
});

const withDb = test.extend<{ url: string; db: { url: string } }>({ url: 'memory', db: ({ url }, use) => use({ url }) });
withDb.extend('size', ({ db }) => db.url.length)('fixtures', ({ size }) => expectTypeOf(size).toBeNumber());
// @ts-expect-error: there is no such fixture
withDb('unknown', ({ cache }) => cache);

const length: Mock<(text: string) => number> = vi.fn((text: string) => text.length);
// @ts-expect-error: the result is a number
length.mockReturnValue('1');
const spy: jest.SpiedFunction<typeof Date.now> = jest.useFakeTimers({ now: 0 }).spyOn(Date, 'now');
spy.mockReturnValue(1);

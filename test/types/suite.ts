import { beforeEach, defineConfig, describe, test } from 'tmock';

test('has a context', (t) => t.fullName.length + t.seed);
test('takes options', { timeout: 10, retries: 1, skip: 'later' }, ({ tmpDir }) => tmpDir().length);
// @ts-expect-error: no such option
test('refuses others', { timeOut: 10 }, () => {});

test.each([
  [1, 'one'],
  [2, 'two'],
])('spreads %i', (count, word) => count.toFixed() + word.toUpperCase());
test.each([{ count: 1 }])('passes $count', ({ count }) => count.toFixed());
// @ts-expect-error: the row holds a number
test.skip.each([[1]])('types its rows', (count: string) => count);

describe.each(['a', 'b'])('%s', async (letter) => beforeEach((t) => letter + t.name));

defineConfig({ timeout: 100, reporter: ['pretty'] });
// @ts-expect-error: no such kind of isolation
defineConfig({ isolate: 'none' });

import assert from 'node:assert/strict';
import { test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { runProject } from '../support/project.ts';

const CASES = {
  Equal: 'expect({ a: 1, b: [1, 2] }).toEqual({ a: gt(0), b: [1, 3] })',
  EqualIgnoresUndefined: 'expect({ a: 1, gone: undefined }).toEqual({ a: 2 })',
  Called: 'const f = vi.fn(); f(1); expect(f).toHaveBeenCalledWith(2)',
  Soft: "expect.soft(1).toBe(2); expect.soft('a').to.be.empty; await expect.soft(later(1)).resolves.toBe(3)",
  Awaited: 'await expect(later(1)).resolves.toBe(2)',
  NotAwaited: 'expect(later(1)).resolves.toBe(2)',
  RejectsNotAwaited: 'expect(later(1)).rejects.toThrow()',
  PollNotAwaited: 'expect.poll(() => 1, { timeout: 10 }).toBe(2)',
  OwnMatcherNotAwaited:
    "expect.extend({ toArrive: () => later({ pass: false, message: () => 'lost' }) }); expect(1).toArrive()",
  Count: 'expect.assertions(2); expect(1).toBe(1)',
  None: 'expect.hasAssertions()',
  Misspelt: 'expect(1).toEquel(1)',
  RefusedThoughCaught: 'try { createExpect() } catch {}',
  UnknownTimerOption: 'vi.useFakeTimers({ tofake: [] })',
  WaitFor: 'await vi.waitFor(() => expect(1).toBe(2), 10)',
  Inline: 'expect({ a: 1, b: 2 }).toMatchInlineSnapshot(\'{\\n  "a": 1,\\n  "b": 3,\\n}\')',
  MissingInCi: 'expect(1).toMatchSnapshot()',
  NegatedSnapshot: 'expect(1).not.toMatchSnapshot()',
  Finished: 'onTestFinished(() => expect(1).toBe(2))',
};

const SOURCE = `import { createExpect, describe, expect, onTestFinished, test, vi } from 'vitest';
import { gt } from 'tmock';
const later = (value) => new Promise((resolve) => setTimeout(resolve, 5, value));
${Object.entries(CASES)
  .map(([name, body]) => `test('${name}', async () => { ${body} });`)
  .join('\n')}
test.fails('Mended', () => expect(1).toBe(1));
test('Done', (done) => void setTimeout(() => done(new Error('too late')), 1));
test.extend({ db: async ({}) => {} })('FixtureWithoutUse', ({ db }) => expect(db).toBeUndefined());
test.extend({ a: ({ b }, use) => use(b), b: ({ a }, use) => use(a) })('FixtureCycle', ({ a }) => expect(a).toBe(1));
describe('Options', () => test('Repeats', { repeats: -2 }, () => {}));
describe('Table', () => test.each\`a | b \${1}\`('Ragged', () => {}));
describe('Context', () => test.extend({ a: 1 })('Whole', (context) => expect(context.a).toBe(1)));
`;

test('EachFailureSaysWhatAndWhere', async () => {
  const { code, events, verdicts } = await runProject({ 'a.test.ts': SOURCE }, [], { CI: '1' });
  assert.equal(code, 1);
  assert.deepEqual(new Set(Object.values(verdicts)), new Set(['failed']));
  const failures = events.flatMap(({ test, failure, failures = failure ? [failure] : [] }) =>
    failures.map((one) => ({ name: test.name, ...one })),
  );
  const lines = SOURCE.split('\n');
  const shown = failures.map(({ name, message, diff, location, codeFrame }) => {
    assert.ok(codeFrame, `${name} has no code frame`);
    const pointedAt = /^\S{0,24}/.exec(lines[location.line - 1].slice(location.column - 1));
    return [`== ${name}, at ${pointedAt}`, message, ...(diff ? [diff] : [])].join('\n');
  });
  assertGolden('compat.txt', `${shown.join('\n\n')}\n`);
});

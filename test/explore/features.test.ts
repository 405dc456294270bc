import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { describe, eventually, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { BLOCK, finished, Project, runProject } from '../support/project.ts';
import { endsOf } from './support.ts';

const HEAD = `import { appendFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
async function arrivals(...ids) {
  const [load, arrived] = [vi.fn(async (id) => id), []];
  await Promise.all(ids.map(async (id) => arrived.push(await load(id))));
  return arrived.join('');
}
`;
const RACE = `test('race', async () => expect(await arrivals(1, 2)).toBe('12'));`;

describe('An explored test', { timeout: 60_000 }, () => {
  test('works with retries, snapshots, output, time-outs and lost workers', async () => {
    const project = new Project({
      'a.test.js': `${HEAD}
        console.log('loading');
        ${RACE}
        let attempts = 0;
        test('flaky', async () => { await arrivals(1, 2); expect(++attempts).toBeGreaterThan(1); });
        test('broken', async () => expect(await arrivals(1, 2)).toBe('none'));
        test('prints', async () => console.log('printed', await arrivals(1, 2, 3)));
        test('prints and fails', async () => { const order = await arrivals(1, 2); console.log('shown', order); expect(order).toBe('12'); });
        test('steady snapshot', async () => expect((await arrivals(1, 2)).length).toMatchSnapshot());
        test('racy snapshot', async () => expect(await arrivals(1, 2)).toMatchSnapshot());
        test('deadlock', { timeout: 50_000, retry: 0 }, () => new Promise(() => {}));
        test('long', async () => {
          for (let id = 0; id < 30; id++) await arrivals(id);
          const order = await arrivals('a', 'b');
          for (let id = 30; id < 60; id++) await arrivals(id);
          expect(order).toBe('ab');
        });
        test('named ' + Math.random(), async () => expect(await arrivals(1, 2)).toBe('12'));`,
      'b.test.js': `${HEAD}
        ${RACE}
        test('hangs', { timeout: 1500 }, async () => { if (await arrivals(1, 2) === '21') ${BLOCK} });
        test('after', () => {});
        afterAll(() => { throw new Error('truly broken'); });`,
      'c.test.js': `${HEAD}
        import { existsSync } from 'node:fs';
        beforeAll(() => { if (existsSync('once')) throw new Error('taken'); appendFileSync('once', ''); });
        ${RACE}
        test('broken', async () => expect(await arrivals(1, 2)).toBe('none'));`,
    });
    const { events, verdicts, messages, stdout } = await project.run(['--explore', '--retries', '1']);
    const passed = Object.keys(verdicts).filter((name) => verdicts[name] === 'passed');
    assert.deepEqual(passed.sort(), ['a.flaky', 'a.prints', 'a.steady snapshot', 'b.after', 'c.race'], stdout);
    assert.match(stdout, /^5 passed, 11 failed$/m);
    const ends = endsOf(events);
    assert.deepEqual([ends['a.race'].attempt, ends['a.flaky'].attempt, ends['a.broken'].attempt], [0, 1, 1]);
    const printed = events.filter(({ type }) => type === 'output').map(({ text }) => text.trim());
    assert.deepEqual(printed, ['loading', 'printed 123', 'shown 21']);
    assert.match(
      project.read('__snapshots__/a.test.js.snap'),
      /racy snapshot 1`\] = `"12"`;.*steady snapshot 1`\] = `2`;/s,
    );
    assert.equal(ends['b.race'].failingOrder, '1');
    assert.match(messages['b.hangs'], /^The test \(--order 1\) timed out after 1500 ms/);
    assert.equal(messages['b.(afterAll)'], 'Error: truly broken\n');
    assert.match(stdout, /a fresh load of its file did not get as far as the test/);
    assertGolden(
      'explore/messages.txt',
      ['a.long', 'a.racy snapshot', 'a.deadlock'].map((name) => messages[name]).join('\n'),
    );
  });

  test('stops the run under --fail-fast only when its failure is confirmed', async () => {
    const { verdicts } = await runProject(
      {
        'a.test.js': `${HEAD}
          let runs = 0;
          test('leaves state', async () => { await arrivals(1, 2); expect(++runs).toBe(1); });
          test('counts on it', () => expect(runs).toBe(1));
          ${RACE}
          test('later', () => {});`,
      },
      ['--explore', '--fail-fast'],
    );
    assert.deepEqual(verdicts, {
      'a.leaves state': 'passed',
      'a.counts on it': 'passed',
      'a.race': 'failed',
      'a.later': 'skipped',
    });
  });

  test('keeps to its limit and its shard, in a process too', async () => {
    const { events } = await runProject(
      {
        'a.test.js': `${HEAD}
          describe('outer', { explore: { orders: 3 } }, () => test('own', { explore: true }, () => arrivals(1, 2, 3)));
          test('by flag', () => arrivals(1, 2, 3));
          ${RACE}`,
      },
      ['--explore', '4', '--shard', '1/1', '--shard-by', 'test', '--pool', 'processes'],
    );
    const found = Object.values(endsOf(events)).map(({ test, orders, allOrders }) => [test.name, orders, allOrders]);
    assert.deepEqual(found, [
      ['own', 3, false],
      ['by flag', 4, false],
      ['race', 2, true],
    ]);
  });

  test('ends at Ctrl-C, with its report', async () => {
    const project = new Project({
      'a.test.js': `${HEAD}
        ${RACE}
        test('endless', { explore: { orders: 1e9 } }, () => { appendFileSync('begun', ''); return arrivals(...'abcdefghijkl'); });`,
    });
    const child = project.start(['run', '--explore', 'a.test.js']);
    const ended = finished(child);
    await eventually(() => existsSync(project.path('begun')), true, { timeout: 30_000 });
    child.kill('SIGINT');
    const { code, stdout } = await ended;
    assert.equal(code, 130);
    assert.match(stdout, /a\.race \(skipped: the run was interrupted\).*a\.endless \(skipped/s);
  });

  test('times out in an endless exchange, and keeps its worker', async () => {
    const body = `async () => { await arrivals(1, 2); for (;;) await arrivals(0); }`;
    const files = { 'a.test.js': `${HEAD}test('loops', { timeout: 100 }, ${body});` };
    const { messages } = await runProject(files, ['--order', '0']);
    assert.match(messages['a.loops'], /^The test timed out after 100 ms\.$/m);
  });

  test('names a bad option, and a token that does not fit', async () => {
    const options = ["'yes'", '{ orders: 0 }', '{ effect: true }', '{ timers: 1 }'];
    const project = new Project({
      'a.test.js': `${HEAD}${RACE}`,
      'b.test.js': `import { describe, test } from 'tmock';
        ${options.map((value) => `describe('d', () => test('t', { explore: ${value} }, () => {}));`).join('\n')}`,
    });
    const { events } = await project.run(['--order', '0.1']);
    const lines = events.flatMap((event) => event.failures ?? event.failure ?? []).map(({ message }) => `${message}\n`);
    for (const flags of [
      ['--explore', '0'],
      ['--explore', 'lots'],
      ['--order', 'first'],
    ]) {
      const { code, stderr } = await project.tmock(['run', ...flags]);
      assert.equal(code, 2);
      lines.push(stderr);
    }
    assertGolden('explore/misuse.txt', lines.sort().join(''));
  });
});

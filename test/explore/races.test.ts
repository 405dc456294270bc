import assert from 'node:assert/strict';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { Project } from '../support/project.ts';
import { caseText, endsOf } from './support.ts';

describe('Exploring', { timeout: 120_000 }, () => {
  test('finds and replays each kind of race, and passes its mended twin', async () => {
    const project = new Project({ 'kinds.test.js': caseText('kinds.js') });
    const reports = ['junit:r.xml', 'html:r.html', 'json:r.json'].flatMap((report) => ['--output', report]);
    const { events, stdout } = await project.run(reports);
    const ends = Object.values(endsOf(events));
    const racy = ends.filter(({ test }) => test.name === 'racy').sort((a, b) => a.test.index - b.test.index);
    assert.equal(racy.length, 16);
    for (const { test, status, allOrders } of ends.filter((end) => !racy.includes(end)))
      assert.deepEqual([test.fullName, status, allOrders], [test.fullName, 'passed', true]);
    const found = racy.map(
      ({ test, failingOrder, failures }) => `${test.suite} --order ${failingOrder}\n${failures[0]?.message}\n`,
    );
    assertGolden('explore/kinds.txt', found.join('\n'));
    assert.match(
      stdout,
      /^Explored 32 tests: 29 had orders to choose from, \d+ orders ran, and the search was complete for \d+\.$/m,
    );

    for (const report of [stdout, project.read('r.xml'), project.read('r.html')]) {
      assert.match(report, /api\.search\(.{1,6}tea.{1,6}\) {2}is answered {2}kinds\.test\.js:\d+ {2}.{1,6}- overtakes/);
      assert.match(report, /run kinds\.test\.js --filter StaleResult\.racy --order 1/);
    }
    const entries = JSON.parse(project.read('r.json')).testsuites.flatMap(({ testsuite }) => testsuite);
    const entry = entries.find(({ classname, name }) => classname === 'ResultsInArrivalOrder' && name === 'mended');
    assert.deepEqual([entries.length, entry.orders, entry.allOrders], [32, 24, true]);

    for (const token of new Set<string>(racy.map(({ failingOrder }) => failingOrder))) {
      const own = racy.filter(({ failingOrder }) => failingOrder === token);
      const { messages } = await project.run([
        '--filter',
        own.map(({ test }) => test.fullName).join(':'),
        '--order',
        token,
      ]);
      const afterHeadline = (text: string) => text.slice(text.indexOf('\n'));
      for (const { test, failures } of own)
        assert.ok(afterHeadline(messages[test.fullName]).startsWith(afterHeadline(failures[0].message)), test.fullName);
    }
  });

  test('raises no false alarm, and says why it gave a search up', async () => {
    const project = new Project({ 'innocent.test.js': caseText('innocent.js') });
    const { code, events, stdout } = await project.run(['--explore']);
    assert.equal(code, 0, stdout);
    // Any further lines come from loads that were made for later tests.
    const orders = project.read('orders.txt').split('\n').slice(0, 24);
    assert.deepEqual([new Set(orders).size, orders[0], orders.at(-1)], [24, '1234', '4321']);
    const lines = Object.values(endsOf(events))
      .sort((a, b) => a.test.index - b.test.index)
      .flatMap(({ test, orders = 'none', allOrders }) => [
        `${test.name}: ${orders}${allOrders ? ', all' : ''}`,
        ...events
          .filter((event) => event.type === 'notice' && event.test?.id === test.id)
          .map(({ text }) => text.replace(/^/gm, '  ')),
      ]);
    assertGolden('explore/innocent.txt', `${lines.join('\n')}\n`);
  });
});

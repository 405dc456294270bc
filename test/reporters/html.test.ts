import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, currentTest, describe, test } from 'tmock';
import { formatHtml } from '../../reporters/html/index.ts';
import { buildPageScript } from '../../scripts/build-page.mjs';
import { Project } from '../support/project.ts';
import { ended, fileRun, fold, info, runSaying, wholeRun } from './events.ts';
import { storedRun } from './stored-run.ts';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

describe.skipIf(!executablePath)('html report', () => {
  let launching;
  afterAll(async () => (await launching)?.close());

  /** Fails the test if the page throws, or asks for anything but itself. */
  async function open(events) {
    launching ??= createRequire(import.meta.url)('playwright-core').chromium.launch({ executablePath, args: OFFLINE });
    const url = pathToFileURL(
      new Project({ 'report.html': formatHtml(fold(events), await buildPageScript()) }).path('report.html'),
    ).href;
    const page = await (await launching).newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.url() === url || faults.push(request.url()));
    currentTest().onCleanup(() => assert.deepEqual(faults, []));
    await page.goto(url);
    return { page, texts: (selector: string) => page.locator(selector).allTextContents() };
  }

  test('shows failures first and open, and finds tests by text and status', async () => {
    const { page, texts } = await open(storedRun());
    assert.equal(await page.title(), '5 passed, 4 failed, 3 skipped - tmock');
    assert.deepEqual((await texts('.test[open] .name')).slice(0, 2), [
      'test/broken.test.ts',
      'Cart.Totals: tax-free items',
    ]);
    assert.equal((await texts('.test .mark')).join(''), '✕✕✕✕!✓✓✓✓–––');
    assert.deepEqual(await texts('.lines .expected, .lines .actual'), ['-   tax: 0,\n', '+   tax: 2,\n']);
    assert.equal((await texts('#slowest .name'))[0], 'Cart.Syncs');
    assert.deepEqual([(await texts('.lane')).length, (await texts('.run')).length], [2, 3]);

    await page.fill('#search', 'DISK gone');
    assert.deepEqual(await texts('.test .name'), ['Cart.Saves']);
    await page.fill('#search', 'cart');
    await page.click('#filters .passed');
    await page.click('.test summary');
    assert.match(await page.locator('.test .details').textContent(), /cart has 1 item.*ticket = CART-7/s);
  });

  test("keeps users' text as text", async () => {
    const text = '</script><!--<script><img src=x onerror="console.log(1)"> &amp; $& `';
    const { page, texts } = await open(runSaying(text));
    assert.deepEqual(await texts('.test .name'), [`${text}.${text}`]);
    assert.equal(await page.locator('img').count(), 0);
  });

  test('ranks repeated tests by failure rate', async () => {
    const events = Array.from({ length: 20 }, (_, iteration) => {
      const verdict = (name: string, fails: boolean) => ended(info(name), fails ? 'failed' : 'passed', { iteration });
      return fileRun(
        'a.test.ts',
        [verdict('S.Rare', iteration === 4), verdict('S.Often', iteration < 10), verdict('S.Never', false)],
        { iteration },
      );
    });
    const { texts } = await open(wholeRun(events.flat(), { repeat: 20 }));
    assert.deepEqual(await texts('#rates .rank'), ['S.Often50%', 'S.Rare5%']);
  });

  test('draws only a page of 50,000 tests, and searches them all', async () => {
    const events = Array.from({ length: 50_000 }, (_, index) =>
      ended(info(`S.T${index}`, { index }), index === 49_000 ? 'failed' : 'passed'),
    );
    const { page, texts } = await open(wholeRun(events));
    assert.ok((await page.locator('*').count()) < 1500);
    assert.equal((await texts('.test .name'))[0], 'S.T49000');
    await page.click('#more');
    assert.deepEqual(await texts('#shown'), ['Showing 600 of 50,000']);
    await page.fill('#search', 't49999');
    assert.deepEqual(await texts('.test .name'), ['S.T49999']);
  });
});

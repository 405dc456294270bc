import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { assertGolden } from '../support/golden.ts';
import { awkwardText, ended, info, report, runSaying, wholeRun } from './events.ts';
import { storedRun } from './stored-run.ts';

const { validateXML } = createRequire(import.meta.url)('xmllint-wasm');
const a = info('S.A');

/** The stored run, an empty one, one with retries, and one of awkward text under repeated names. */
function runsToValidate() {
  const texts = ['\0\x1b]]>\ud800\uffff', ...fc.sample(awkwardText, { seed: 5, numRuns: 150 })];
  const awkward = texts.flatMap((text, i) =>
    runSaying(text, ['failed', 'passed', 'skipped'][i % 3])
      .slice(1, -1)
      .map((event) => (event.test ? { ...event, test: { ...event.test, id: `${i}` } } : event)),
  );
  const retried = [ended(a, 'failed', { willRetry: true }), ended(a, 'failed', { attempt: 1, duration: 1e-7 })];
  return [storedRun(), wholeRun([]), wholeRun(retried, {}, { duration: 1234567.891 }), wholeRun(awkward)];
}

async function xmllint(kind: string, options) {
  const documents = await Promise.all(runsToValidate().map((events) => report(kind, events)));
  const { valid, rawOutput } = await validateXML({
    xml: documents.map((contents, i) => ({ fileName: `${i}.xml`, contents })),
    ...options,
  });
  assert.ok(valid, rawOutput);
}

describe('report documents', () => {
  test.each([
    ['junit', 'junit.xml'],
    ['xml', 'gtest.xml'],
    ['json', 'gtest.json'],
  ])('%s holds the stored run', async (kind, golden) => {
    assertGolden(`reports/${golden}`, await report(kind, storedRun()));
  });

  test.each(['junit', 'xml'])('%s is well-formed whatever the text', (kind) =>
    xmllint(kind, { normalization: 'format' }),
  );

  test.skipIf(!process.env.JUNIT_XSD)('junit is valid against the schema at $JUNIT_XSD', () =>
    xmllint('junit', { schema: readFileSync(process.env.JUNIT_XSD!, 'utf8') }),
  );

  test('junit gives every test a name of its own', async () => {
    const names = ['A', 'A', 'A (2)', 'A', '\0', '\\x00'];
    const events = names.map((name, index) =>
      ended(info(`S.${name}`, { id: `${index}`, file: `${index}.ts` }), 'passed'),
    );
    const written = [...(await report('junit', wholeRun(events))).matchAll(/<testcase classname="S" name="(.*?)"/g)];
    assert.deepEqual(
      written.map((match) => match[1]),
      ['A', 'A (3)', 'A (2)', 'A (4)', '\\x00', '\\x00 (2)'],
    );
  });

  test('a repeated test is one entry, with its counts', async () => {
    const events = wholeRun(
      ['passed', 'failed', 'passed'].map((status, iteration) => ended(a, status, { iteration })),
      { repeat: 3, shuffle: true },
    );
    const json = JSON.parse(await report('json', events));
    const [{ runs, failedRuns, failures }] = json.testsuites[0].testsuite;
    assert.deepEqual(
      [json.tests, json.failures, json.random_seed, runs, failedRuns, failures.length],
      [1, 1, 100, 3, 1, 1],
    );
    assert.match(await report('junit', events), /<failure message="boom \(failed 1 of 3\)">/);
  });

  test('no property takes the place of a field of json', async () => {
    const keys = ['failures', 'name', '__proto__', 'constructor'];
    const properties = keys.map((key) => ({
      type: 'property',
      file: a.file,
      test: a,
      iteration: 0,
      key,
      value: 'mine',
    }));
    const [entry] = JSON.parse(await report('json', wholeRun([...properties, ended(a, 'passed')]))).testsuites[0]
      .testsuite;
    const mine = Object.keys(entry).filter((key) => entry[key] === 'mine');
    assert.deepEqual(mine, ['property_failures', 'property_name', '__proto__', 'constructor']);
  });
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { formatHtml } from '../../reporters/html/index.ts';
import { REPORTER_NAMES, ReportError } from '../../reporters/index.ts';
import { readEventFile } from '../../reporters/ndjson/read.ts';
import { Project } from '../support/project.ts';
import { ended, fold, info, printed, report, runStart, toNdjson, wholeRun } from './events.ts';
import { storedRun, storedRunPath } from './stored-run.ts';

function read(content: string | Uint8Array, project = new Project()) {
  project.write({ 'run.ndjson': content });
  return [...readEventFile(project.path('run.ndjson'))];
}

const a = info('S.A');
const start = toNdjson([runStart()]);

describe('ndjson reader', () => {
  test('opens format version 1, and writing it back changes nothing', async () => {
    assert.equal(await report('ndjson', storedRun()), readFileSync(storedRunPath, 'utf8'));
  });

  test('reads each encoding, with lines and characters that straddle its chunks', () => {
    const events = wholeRun([printed(a, 'é😀\u2028'.repeat(40_000)), ended(a, 'passed')]);
    const text = toNdjson(events).replaceAll('\n', '\r\n\r\n');
    const utf16 = (content: string) => Buffer.from(content, 'utf16le');
    for (const content of [
      text.trim(),
      `\ufeff${text}`,
      utf16(text),
      utf16(`\ufeff${text}`),
      utf16(`\ufeff${text}`).swap16(),
    ])
      assert.equal(toNdjson(read(content)), toNdjson(events));
  });

  test('ends without runEnd at a line that was cut off', () => {
    assert.deepEqual(read(`${start}{"type":"testEnd","te`), [runStart()]);
  });

  test('passes over events and fields that a later version added', () => {
    assert.deepEqual(read(toNdjson([runStart({ added: 1 }), { type: 'toString' }])), [runStart({ added: 1 })]);
  });

  test.each([
    ['other text', '<?xml version="1.0"?>', /run\.ndjson:1: the line is not JSON: <\?xml.*\n.*--output ndjson/],
    ['a damaged line', `${start}\n{"type"\n`, /run\.ndjson:3: the line is not JSON/],
    ['other JSON', '{"tests":1}\n', /:1: the line is not an event/],
    ['a newer format', '{"type":"runStart","formatVersion":2}\n', /:1: it has format version 2.*Upgrade tmock/],
    ['no start', toNdjson([ended(a, 'passed')]), /:1: the first event must be runStart/],
    ['two runs', start + start, /:2: a second run starts here/],
    ['a wrong status', start + toNdjson([ended(a, 'fine')]), /:2: "testEnd.status" must be one of passed, failed/],
    [
      'a missing field',
      start + toNdjson([ended(a, 'failed', { failures: [{}] })]),
      /"testEnd.failures\[0\].message" is missing/,
    ],
    ['a shard out of range', toNdjson([runStart({ shard: { index: 4, total: 3, plan: '' } })]), /no shard 4\/3/],
  ])('names the place of %s', (_, content, message) => {
    assert.throws(() => read(content), { name: 'ReportError', message });
  });

  test('names a file that cannot be read', () => {
    const project = new Project();
    assert.throws(() => [...readEventFile(project.path('gone'))], /Cannot read .*gone: no such file/);
    assert.throws(() => [...readEventFile(project.dir)], /it is a folder/);
  });

  test('refuses a damaged file, or gives events that every report can take', async () => {
    const project = new Project();
    const text = readFileSync(storedRunPath, 'utf8');
    const values = [...text.matchAll(/(?<=":)(?:"(?:[^"\\]|\\.)*"|[\w.]+)/g)];
    const replacement = fc.oneof(fc.json({ maxDepth: 1 }), fc.constantFrom('-1', '1e11', '1e400', '""', '"'));
    const property = fc.asyncProperty(fc.constantFrom(...values), replacement, async (match, value) => {
      let events;
      try {
        events = read(text.slice(0, match.index) + value + text.slice(match.index + match[0].length), project);
      } catch (error) {
        return error instanceof ReportError && /run\.ndjson:\d+: /.test(error.message);
      }
      return (await report([...REPORTER_NAMES], events)).length > 0 && formatHtml(fold(events)).length > 0;
    });
    await fc.assert(property, { seed: 6, numRuns: 200 });
  });
});

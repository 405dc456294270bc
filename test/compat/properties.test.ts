import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { test } from 'tmock';
import { findInlinePlace, writeInline } from '../../src/dialects/common/snapshot/inline-source.ts';
import { emptySnapFile, parseSnapFile, printSnapFile } from '../../src/dialects/common/snapshot/snap-format.ts';
import { SNAPSHOTS } from '../../src/dialects/jest/snapshots.ts';

const settings = { seed: 7, numRuns: 200 };
const awkward = fc.constantFrom(
  '`',
  '\\',
  '$',
  '{',
  '}',
  '\n',
  ' ',
  '"',
  "'",
  ')',
  ',',
  '//',
  '/*',
  'a',
  '\uD800',
  '😀',
  '\u2028',
  '.toMatchInlineSnapshot(',
);
const text = fc.string({ unit: awkward, maxLength: 12 });

test('ASnapshotFileMeansTheSameToTmockAndToJavaScript', () => {
  const entries = fc.uniqueArray(fc.tuple(text, text), { selector: ([key]) => key });
  fc.assert(
    fc.property(entries, fc.constantFrom('\n', '\r\n'), (pairs, lineEnd) => {
      const printed = printSnapFile({ ...emptySnapFile(SNAPSHOTS), lineEnd, entries: new Map(pairs) });
      const stored = Buffer.from(printed).toString();
      const exports = {};
      runInNewContext(stored, { exports });
      assert.deepEqual(exports, Object.fromEntries(pairs));
      assert.deepEqual(parseSnapFile(stored, 'a.snap', SNAPSHOTS, [SNAPSHOTS]).entries, new Map(pairs));
    }),
    { ...settings, numRuns: 60 },
  );
});

test('InlineSnapshotsLandInTheirCallsInAnyOrder', () => {
  const lines = ['it.toMatchInlineSnapshot();', "it.toMatchInlineSnapshot('old');", 'it.toMatchInlineSnapshot();'];
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  fc.assert(
    fc.property(fc.array(text, { minLength: 3, maxLength: 3 }), order, (snapshots, calls) => {
      let source = lines.join('\n');
      for (const call of calls)
        source = writeInline(source, {
          ...findInlinePlace(lines, call + 1, 4, 0),
          snapshot: snapshots[call],
          replaces: true,
        });
      const received = [];
      new Function('it', source)({ toMatchInlineSnapshot: (given) => received.push(given) });
      const dedented = received.map((given) => given.replaceAll('\n  ', '\n').trim());
      assert.deepEqual(
        dedented,
        snapshots.map((snapshot) => snapshot.trim()),
      );
    }),
    settings,
  );
});

test('AnInlineSnapshotIsNotWrittenIntoAFileThatHasBeenEdited', () => {
  const edit = { ...findInlinePlace(['a.toMatchInlineSnapshot()'], 1, 3, 0), snapshot: '1', replaces: false };
  assert.throws(() => writeInline('b.toMatchInlineSnapshot(); a.toMatchInlineSnapshot()', edit), /has changed/);
  assert.throws(() => writeInline('a.toMatchInlineSnapshot(`2`)', edit), /another run/);
});

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, test } from 'tmock';
import { Edits, shiftColumn, unshiftColumn } from '../../runner/loader/compile/edits.ts';
import { createRingReader } from '../../runner/pool/ring-reader.ts';
import { createMessageDecoder } from '../../runner/pool/worker-handle.ts';
import { RING } from '../../runner/protocol.ts';
import { readChecksummed, writeChecksummed } from '../../runner/system/checksummed-file.ts';
import { decodeText } from '../../runner/system/text.ts';
import { createRingWriter } from '../../runner/worker/thread-channel.ts';

const seeded = { seed: 7, numRuns: 200 };

describe('Edits', () => {
  test('KeepLinesAndSayWhereColumnsWent', () => {
    const text = fc.string({ unit: fc.constantFrom(...'abc\n'), maxLength: 6 });
    const piece = fc.record({ kept: text, removed: text, added: fc.constantFrom('', 'X', 'XYZ') });
    const property = fc.property(fc.array(piece), (pieces) => {
      const source = pieces.map(({ kept, removed }) => `${kept}#${removed}`).join('');
      const edits = new Edits(source);
      let offset = 0;
      for (const { kept, removed, added } of pieces) {
        offset += kept.length + 1 + removed.length;
        edits.replace(offset - removed.length, offset, added);
      }
      const { code, shifts } = edits.apply();
      const [before, after] = [source.split('\n'), code.split('\n')];
      assert.equal(after.length, before.length);
      before.forEach((line, number) => {
        const ofLine = shifts.filter(([shifted]) => shifted === number);
        for (const { index } of line.matchAll(/#/g)) {
          assert.equal(after[number][shiftColumn(ofLine, index)], '#');
          assert.equal(unshiftColumn(ofLine, shiftColumn(ofLine, index)), index);
        }
      });
    });
    fc.assert(property, seeded);
  });
});

describe('SealedFile', () => {
  test('GivesBackItsPartsOrNoticesDamage', (t) => {
    const path = join(t.tmpDir(), 'deep', 'entry');
    const parts = fc.array(
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      { maxLength: 4 },
    );
    const property = fc.property(parts, fc.nat(), fc.integer({ min: 1, max: 255 }), (written, place, flip) => {
      writeChecksummed(path, written);
      assert.deepEqual(readChecksummed(path), written);
      const bytes = readFileSync(path);
      writeFileSync(path, bytes.subarray(0, place % bytes.length));
      assert.equal(readChecksummed(path), undefined);
      bytes[place % bytes.length] ^= flip;
      writeFileSync(path, bytes);
      assert.equal(readChecksummed(path), undefined);
    });
    fc.assert(property, { ...seeded, numRuns: 60 });
  });
});

describe('Text', () => {
  test('IsDecodedAsItWasSaved', () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      const little = Buffer.from(`\ufeff${text}`, 'utf16le');
      for (const bytes of [Buffer.from(`\ufeff${text}`), little, Buffer.from(little).swap16()])
        assert.equal(decodeText(bytes), text);
    });
    fc.assert(property, seeded);
  });
});

describe('Ring', () => {
  test('CarriesMessagesOfAnySizeWholeAndInOrder', () => {
    const message = fc.tuple(fc.string({ unit: 'binary', maxLength: 5 }), fc.constantFrom(1, 50, 30_000, 400_000));
    const property = fc.property(fc.array(message, { maxLength: 8 }), (shapes) => {
      const memory = new SharedArrayBuffer(RING.headerBytes + RING.ringBytes);
      const received: unknown[] = [];
      const decode = createMessageDecoder((one) => received.push(one));
      const drain = createRingReader(memory, decode);
      const write = createRingWriter(memory, drain);
      const sent = shapes.map(([text, times]) => ({ text: text.repeat(times) }));
      for (const one of sent) write(`${JSON.stringify(one)}\n`);
      drain();
      assert.ok(JSON.stringify(received) === JSON.stringify(sent));
    });
    fc.assert(property, { ...seeded, numRuns: 12 });
  });

  test('ReleasesAWaitingWriterOnlyWhenItsMessagesHaveBeenHandled', () => {
    const memory = new SharedArrayBuffer(RING.headerBytes + RING.ringBytes);
    const counters = new Int32Array(memory, 0, 2);
    const acknowledged = [];
    const drain = createRingReader(memory, () => acknowledged.push(counters[RING.read]));
    createRingWriter(memory, drain)('{}\n');
    drain();
    assert.deepEqual([...acknowledged, counters[RING.read]], [0, 3]);
  });
});

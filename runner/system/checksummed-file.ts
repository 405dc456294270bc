import { dirname } from 'node:path';
import { closeSync, mkdirSync, openSync, readBytes, renameSync, rmSync, writeSync } from './real-fs.ts';

// A cache file: a checksum, the number of parts, each part's length, then the parts, padded to whole words.

const WORD = 4;
const { random } = Math;

function checksum(bytes: Buffer): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / WORD);
  let sum = words.length;
  for (let index = 1; index < words.length; index++)
    sum = Math.imul(sum ^ (words[index] as number), 0x9e3779b1) ^ (sum >>> 15);
  return sum;
}

/** The parts that `writeChecksummed` stored, or undefined if the file is missing or damaged. */
export function readChecksummed(path: string, read: (path: string) => Buffer = readBytes): Buffer[] | undefined {
  let bytes: Buffer;
  try {
    bytes = read(path);
  } catch {
    return undefined;
  }
  if (bytes.length < 2 * WORD || bytes.length % WORD !== 0 || bytes.readInt32LE(0) !== checksum(bytes))
    return undefined;
  const count = bytes.readUInt32LE(WORD);
  const parts: Buffer[] = [];
  for (let part = 0, start = (2 + count) * WORD; part < count; part++) {
    const end = start + bytes.readUInt32LE((2 + part) * WORD);
    parts.push(bytes.subarray(start, end));
    start = end;
  }
  return parts;
}

/** Writes whole or not at all, because workers and runs race. A cache that cannot be written only costs time. */
export function writeChecksummed(path: string, parts: readonly Buffer[]): void {
  let end = (2 + parts.length) * WORD;
  const length = parts.reduce((sum, part) => sum + part.length, end);
  const bytes = Buffer.alloc(Math.ceil(length / WORD) * WORD);
  bytes.writeUInt32LE(parts.length, WORD);
  parts.forEach((part, index) => {
    bytes.writeUInt32LE(part.length, (2 + index) * WORD);
    end += part.copy(bytes, end);
  });
  bytes.writeInt32LE(checksum(bytes), 0);

  const draft = `${path}.${process.pid}-${random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const descriptor = openSync(draft, 'wx');
    try {
      for (let written = 0; written < bytes.length; ) written += writeSync(descriptor, bytes, written);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } catch {
    try {
      rmSync(draft, { force: true });
    } catch {
      // The folder is out of reach, so no draft was made.
    }
  }
}

/** A file name for `key`. Keys may collide, so a file must also hold its key. */
export function hashedName(key: string): string {
  let [low, high] = [0x811c9dc5, 0x01000193];
  for (let index = 0; index < key.length; index++) {
    low = Math.imul(low ^ key.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ low, 0x9e3779b1) ^ (high >>> 13);
  }
  return `${(high >>> 0).toString(36)}-${(low >>> 0).toString(36)}`;
}

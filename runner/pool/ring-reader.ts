import { RING } from '../protocol.ts';

const { written: WRITTEN, read: READ, headerBytes, ringBytes } = RING;

/** Gives a copy of the bytes that have been written since the last call, and frees their room. */
export function createRingReader(memory: SharedArrayBuffer): () => Buffer | undefined {
  const counters = new Int32Array(memory, 0, 2);
  const ring = Buffer.from(memory, headerBytes, ringBytes);
  let read = 0;
  return () => {
    const count = (Atomics.load(counters, WRITTEN) - read) | 0;
    if (count === 0) return undefined;
    const start = read & (ringBytes - 1);
    const bytes = Buffer.concat([ring.subarray(start, start + count), ring], count);
    read = (read + count) | 0;
    Atomics.store(counters, READ, read);
    Atomics.notify(counters, READ);
    return bytes;
  };
}

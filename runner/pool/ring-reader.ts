import { RING } from '../protocol.ts';

const { written: WRITTEN, read: READ, headerBytes, ringBytes } = RING;

/**
 * Hands `consume` a copy of the bytes that have been written since the last call. Their room is freed only afterwards,
 * because a writer that waits for that takes its messages to have had their effect.
 */
export function createRingReader(memory: SharedArrayBuffer, consume: (bytes: Buffer) => void): () => void {
  const counters = new Int32Array(memory, 0, 2);
  const ring = Buffer.from(memory, headerBytes, ringBytes);
  let read = 0;
  return () => {
    const count = (Atomics.load(counters, WRITTEN) - read) | 0;
    if (count === 0) return;
    const start = read & (ringBytes - 1);
    const bytes = Buffer.concat([ring.subarray(start, start + count), ring], count);
    read = (read + count) | 0;
    try {
      consume(bytes);
    } finally {
      Atomics.store(counters, READ, read);
      Atomics.notify(counters, READ);
    }
  };
}

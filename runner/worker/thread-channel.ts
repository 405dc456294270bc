import { MessageChannel, MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { RING, type ThreadQuestion } from '../protocol.ts';
import { type Channel, stringify } from './channel.ts';

const { written: WRITTEN, read: READ, headerBytes, ringBytes } = RING;
const MAX_BYTES_PER_UNIT = 3;

/** Appends to the ring, and waits for the reader when it is full. */
export function createRingWriter(memory: SharedArrayBuffer, wakeReader: () => void): (text: string) => void {
  const counters = new Int32Array(memory, 0, 2);
  const ring = Buffer.from(memory, headerBytes, ringBytes);
  let written = 0;

  const room = (read: number): number =>
    Math.min(ringBytes - ((written - read) | 0), ringBytes - (written & (ringBytes - 1)));
  const advance = (count: number): void => {
    written = (written + count) | 0;
    Atomics.store(counters, WRITTEN, written);
  };

  return (text) => {
    if (text.length * MAX_BYTES_PER_UNIT <= room(Atomics.load(counters, READ))) {
      advance(ring.write(text, written & (ringBytes - 1)));
      return;
    }
    const bytes = Buffer.from(text);
    for (let copied = 0; copied < bytes.length; ) {
      const read = Atomics.load(counters, READ);
      const count = Math.min(room(read), bytes.length - copied);
      advance(bytes.copy(ring, written & (ringBytes - 1), copied, copied + count));
      copied += count;
      if (count > 0) continue;
      wakeReader();
      Atomics.wait(counters, READ, read);
    }
  };
}

function awaitReader(memory: SharedArrayBuffer): void {
  const counters = new Int32Array(memory, 0, 2);
  for (let read = Atomics.load(counters, READ); read !== counters[WRITTEN]; read = Atomics.load(counters, READ))
    Atomics.wait(counters, READ, read);
}

export function createThreadChannel(port: MessagePort, memory: SharedArrayBuffer): Channel {
  const postMessage = port.postMessage.bind(port);
  const flush = (): void => postMessage(null);
  const write = createRingWriter(memory, flush);
  // piscina's own ports would hold the event loop for good.
  const handles = (process as unknown as { _getActiveHandles(): unknown[] })._getActiveHandles();
  for (const handle of handles) if (handle instanceof MessagePort) handle.unref();
  return {
    kind: 'thread',
    send: (message) => write(`${stringify(message)}\n`),
    flush(waits) {
      flush();
      if (waits) awaitReader(memory);
    },
    ask(request) {
      const { port1, port2: reply } = new MessageChannel();
      const answered = new Int32Array(new SharedArrayBuffer(4));
      postMessage({ request, reply, answered } satisfies ThreadQuestion, [reply]);
      Atomics.wait(answered, 0, 0);
      const answer = receiveMessageOnPort(port1)?.message;
      port1.close();
      return answer;
    },
    onMessage: (listener) => port.on('message', listener),
    holdEventLoop: (hold) => (hold ? port.ref() : port.unref()),
  };
}

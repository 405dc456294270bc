import type { SocketConstructorOpts } from 'node:net';
import { deserialize } from 'node:v8';
import { DESCRIPTORS, LENGTH_BYTES, type ProcessStart, type ToWorker } from '../protocol.ts';
import { requireOwn } from '../system/install.ts';
import type { TransformAnswer } from '../system/pipeline.ts';
import { readSync, writeSync } from '../system/real-fs.ts';
import { type Channel, stringify } from './channel.ts';

const READ_BYTES = 64 * 1024;

/** Takes bytes in pieces of any size, and delivers each value that follows its length. */
export function createFrameDecoder(deliver: (value: unknown) => void): (bytes: Uint8Array) => void {
  let unread = Buffer.alloc(0);
  return (bytes) => {
    unread = Buffer.concat([unread, bytes]);
    while (unread.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + unread.readUInt32BE();
      if (unread.length < end) return;
      const frame = unread.subarray(LENGTH_BYTES, end);
      unread = unread.subarray(end);
      deliver(deserialize(frame));
    }
  };
}

/**
 * The channel of a child process. It is not Node's IPC, which code under test would see and could close. Messages go
 * straight to a descriptor, so that a crash loses none. `onStart` gets the channel with the runner's first word.
 */
export function openProcessChannel(onStart: (channel: Channel, start: ProcessStart) => void): void {
  const exit = process.exit.bind(process);
  let listener: ((message: ToWorker) => void) | undefined;
  let unsent = '';

  const decode = createFrameDecoder((value) =>
    listener ? listener(value as ToWorker) : onStart(channel, value as ProcessStart),
  );
  // With `onread` the bytes pass no stream, whose scheduling a test's fake clock could hold up.
  const callback = (count: number, buffer: Uint8Array): void => decode(buffer.subarray(0, count));
  const onread = { buffer: Buffer.allocUnsafeSlow(READ_BYTES), callback };
  // A thread has this file in its bundle too, and should not wait for `net`.
  const { Socket } = requireOwn('node:net') as typeof import('node:net');
  const input = new Socket({ fd: DESCRIPTORS.toWorker, writable: false, onread } as SocketConstructorOpts);
  // The runner has gone, so nobody is left to end this process.
  input.on('end', () => exit(1)).on('error', () => exit(1));
  const [ref, unref] = [input.ref.bind(input), input.unref.bind(input)];

  const flush = (): void => {
    const bytes = Buffer.from(unsent);
    unsent = '';
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(DESCRIPTORS.fromWorker, bytes, written);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') exit(1);
      }
    }
  };
  const readAnswer = (length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(length);
    for (let filled = 0; filled < length; ) {
      try {
        filled += readSync(DESCRIPTORS.answers, bytes, filled, length - filled, null) || exit(1);
      } catch (error) {
        if (!/^(EAGAIN|EINTR)$/.test(String((error as NodeJS.ErrnoException).code))) exit(1);
      }
    }
    return bytes;
  };
  const channel: Channel = {
    kind: 'process',
    send(message) {
      unsent += `${stringify(message)}\n`;
      // Each write wakes the main thread. These two can wait for the step that comes before any more user code.
      if (message.type !== 'testStart' && message.type !== 'testEnd') flush();
    },
    flush,
    ask(request) {
      channel.send({ type: 'ask', request });
      return deserialize(readAnswer(readAnswer(LENGTH_BYTES).readUInt32BE())) as TransformAnswer;
    },
    onMessage(heard) {
      listener = heard;
    },
    holdEventLoop: (hold) => (hold ? ref() : unref()),
  };
}

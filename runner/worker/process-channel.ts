import { MESSAGE_DESCRIPTOR, type ToWorker } from '../protocol.ts';
import { writeSync } from '../system/real-fs.ts';
import { type Channel, stringify } from './channel.ts';

/** The channel of a child process: messages come by IPC, and go straight to a descriptor so that a crash loses none. */
export function createProcessChannel(): Channel {
  const { channel } = process;
  const exit = process.exit.bind(process);
  // The runner has gone, so nobody is left to end this process.
  process.on('disconnect', () => exit(1));
  // Code under test must not take this process for a child that its own code forked.
  process.send = undefined;

  return {
    kind: 'process',
    send(message) {
      const bytes = Buffer.from(`${stringify(message)}\n`);
      for (let written = 0; written < bytes.length; ) {
        try {
          written += writeSync(MESSAGE_DESCRIPTOR, bytes, written);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') exit(1);
        }
      }
    },
    flush: () => {},
    onMessage: (listener) => process.on('message', (message) => listener(message as ToWorker)),
    holdEventLoop: (hold) => (hold ? channel?.ref() : channel?.unref()),
  };
}

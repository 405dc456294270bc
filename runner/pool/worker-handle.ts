import { StringDecoder } from 'node:string_decoder';
import type { FromWorker, ToWorker } from '../protocol.ts';

export interface WorkerListener {
  onMessage(message: FromWorker): void;
  /** The worker has ended by itself. `how` completes "The worker …". Its messages have all been delivered. */
  onDeath(how: string): void;
}

/** The main thread's hold on a thread or a process. */
export interface WorkerHandle {
  listener: WorkerListener | undefined;
  /** Whether it has missed a change to the runner's variables or folder. */
  isOutdated(): boolean;
  send(message: ToWorker): void;
  /** Delivers the messages that are waiting. */
  poll(): void;
  /** Resolves when the worker has gone, which a thread inside a blocking call may never do. */
  kill(): Promise<void>;
}

/** What a worker takes over from the runner, and the configuration or an environment may change. */
export function surroundings(): string {
  return JSON.stringify([process.cwd(), process.env]);
}

/** Takes bytes in pieces of any size, and delivers each whole line as a message. */
export function createMessageDecoder(deliver: (message: FromWorker) => void): (bytes: Buffer) => void {
  const decoder = new StringDecoder();
  let unfinished = '';
  return (bytes) => {
    const text = decoder.write(bytes);
    const end = text.lastIndexOf('\n');
    if (end < 0) {
      unfinished += text;
      return;
    }
    // JSON has no raw line breaks, so the lines become one array and are parsed at one go.
    const messages: FromWorker[] = JSON.parse(`[${(unfinished + text.slice(0, end)).replaceAll('\n', ',')}]`);
    unfinished = text.slice(end + 1);
    for (const message of messages) deliver(message);
  };
}

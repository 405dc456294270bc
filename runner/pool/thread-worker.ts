import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { RING, type ThreadTask, type ToWorker } from '../protocol.ts';
import { loadBundle } from '../system/bundles.ts';
import { restoreOptimiser } from '../system/optimiser.ts';
import { messageOf } from '../system/text.ts';
import { createRingReader } from './ring-reader.ts';
import type * as ThreadsBundle from './threads.ts';
import { createMessageDecoder, type WorkerHandle, type WorkerListener } from './worker-handle.ts';

const { threads } = loadBundle<typeof ThreadsBundle>('threads');
const starting = new Set<(error: unknown) => void>();

// A thread failed before it took its task, and piscina does not say whose it would have been.
threads.on('error', (error) => {
  for (const fail of starting) fail(error);
});

function describeDeath(error: unknown): string {
  if ((error as NodeJS.ErrnoException)?.code === 'ERR_WORKER_OUT_OF_MEMORY') return 'ran out of memory';
  const code = /^worker exited with code: (\d+)/.exec(messageOf(error))?.[1];
  return code ? `exited with code ${code}` : `crashed (${messageOf(error)})`;
}

export class ThreadWorker implements WorkerHandle {
  listener: WorkerListener | undefined;
  readonly #port: MessagePort;
  readonly #abort = new AbortController();
  readonly #gone: Promise<void>;
  readonly #read: () => Buffer | undefined;
  readonly #decode = createMessageDecoder((message) => this.listener?.onMessage(message));

  constructor() {
    restoreOptimiser();
    const { port1, port2 } = new MessageChannel();
    const memory = new SharedArrayBuffer(RING.headerBytes + RING.ringBytes);
    this.#port = port1;
    this.#read = createRingReader(memory);
    const died = (error: unknown): void => {
      starting.delete(died);
      this.poll();
      if (!this.#abort.signal.aborted) this.listener?.onDeath(describeDeath(error));
      this.listener = undefined;
      // If no thread ever took this end, nothing else would close it.
      port2.close();
    };
    starting.add(died);
    port1.once('message', () => starting.delete(died)).on('message', () => this.poll());
    this.#gone = new Promise((resolve) => port1.once('close', resolve));
    threads
      .run({ port: port2, memory, variables: { ...process.env } } satisfies ThreadTask, {
        transferList: [port2] as never,
        signal: this.#abort.signal,
      })
      .catch(died);
  }

  send(message: ToWorker): void {
    this.#port.postMessage(message);
  }

  poll(): void {
    const bytes = this.#read();
    if (bytes) this.#decode(bytes);
  }

  kill(): Promise<void> {
    this.listener = undefined;
    this.#abort.abort();
    return this.#gone;
  }
}

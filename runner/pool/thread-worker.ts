import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { type Answerer, RING, type ThreadQuestion, type ThreadTask, type ToWorker } from '../protocol.ts';
import { loadBundle } from '../system/bundles.ts';
import { messageOf } from '../system/text.ts';
import { createRingReader } from './ring-reader.ts';
import { ThreadSignals } from './thread-signals.ts';
import type * as Threads from './threads.ts';
import { createMessageDecoder, surroundings, type WorkerHandle, type WorkerListener } from './worker-handle.ts';

function describeDeath(error: unknown): string {
  if ((error as NodeJS.ErrnoException)?.code === 'ERR_WORKER_OUT_OF_MEMORY') return 'ran out of memory';
  const code = /^worker exited with code: (\d+)/.exec(messageOf(error))?.[1];
  return code ? `exited with code ${code}` : `crashed (${messageOf(error)})`;
}

export class ThreadWorker implements WorkerHandle {
  listener: WorkerListener | undefined;
  /** Whether it has been sent anything. */
  wasUsed = false;
  readonly #surroundings = surroundings();
  readonly #signals = new ThreadSignals((message) => {
    this.poll();
    this.listener?.onMessage(message);
  });
  readonly #port: MessagePort;
  readonly #abort = new AbortController();
  readonly #gone: Promise<void>;
  readonly #read: () => void;
  readonly #decode = createMessageDecoder((message) => {
    this.#signals.onMessage(message);
    this.listener?.onMessage(message);
  });

  constructor(answer: Answerer) {
    const { threads } = loadBundle<typeof Threads>('threads');
    const { port1, port2 } = new MessageChannel();
    const memory = new SharedArrayBuffer(RING.headerBytes + RING.ringBytes);
    this.#port = port1;
    this.#read = createRingReader(memory, this.#decode);
    const died = (error: unknown): void => {
      threads.off('error', died);
      this.poll();
      this.#signals.stop();
      if (!this.#abort.signal.aborted) this.listener?.onDeath(describeDeath(error));
      this.listener = undefined;
      // If no thread ever took this end, nothing else would close it.
      port2.close();
    };
    // A thread may fail before it takes its task, and piscina does not say whose it would have been.
    threads.on('error', died);
    port1.once('message', () => threads.off('error', died)).on('message', () => this.poll());
    port1.on('message', async (question: ThreadQuestion | null) => {
      if (!question) return;
      question.reply.postMessage(await answer(question.request));
      Atomics.store(question.answered, 0, 1);
      Atomics.notify(question.answered, 0);
    });
    this.#gone = new Promise((resolve) => port1.once('close', resolve));
    threads
      .run({ port: port2, memory, variables: { ...process.env } } satisfies ThreadTask, {
        transferList: [port2] as never,
        signal: this.#abort.signal,
      })
      .catch(died);
  }

  isOutdated(): boolean {
    return this.#surroundings !== surroundings();
  }

  send(message: ToWorker): void {
    this.wasUsed = true;
    this.#port.postMessage(message);
  }

  poll(): void {
    this.#read();
  }

  kill(): Promise<void> {
    this.listener = undefined;
    this.#abort.abort();
    return this.#gone;
  }
}

import type { FromWorker } from '../protocol.ts';

/**
 * A signal never reaches a thread's listener, and would kill the whole run. So while a test listens for one, the main
 * thread does too, and fails that test if it comes.
 */
export class ThreadSignals {
  readonly #listeners = new Map<NodeJS.Signals, () => void>();

  constructor(private readonly deliver: (message: FromWorker) => void) {}

  onMessage(message: FromWorker): void {
    if (message.type === 'jobEnd') this.stop();
    if (message.type !== 'signalListener' || this.#listeners.has(message.signal)) return;
    const { signal, problem } = message;
    const listener = (): void => this.deliver({ type: 'lostSignal', problem });
    this.#listeners.set(signal, listener);
    process.on(signal, listener);
  }

  stop(): void {
    for (const [signal, listener] of this.#listeners) process.off(signal, listener);
    this.#listeners.clear();
  }
}

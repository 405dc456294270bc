import { killTrees } from '../system/process-tree.ts';
import { EXIT } from './exit-codes.ts';

export type Signal = 'SIGINT' | 'SIGTERM';

/** `npx` passes on a Ctrl-C that the terminal has already sent here, and that echo is not a second one. */
const ECHO_WINDOW = 100;

/** The first SIGINT or SIGTERM asks the command to wind down. A second ends the program at once. */
export class Interruption {
  signal: Signal | undefined;
  readonly #listeners = new Set<() => void>();

  constructor() {
    let firstAt = 0;
    for (const signal of ['SIGINT', 'SIGTERM'] as const)
      process.on(signal, () => {
        if (this.signal) {
          if (Date.now() - firstAt > ECHO_WINDOW) endNow(signal);
          return;
        }
        [this.signal, firstAt] = [signal, Date.now()];
        for (const listener of this.#listeners) listener();
      });
  }

  /** The result takes the listener off again. */
  onSignal(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

function endNow(signal: Signal): void {
  killTrees([process.pid]);
  process.exitCode = EXIT[signal];
  process.exit();
}

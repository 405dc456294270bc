import type { EventEmitter } from 'node:events';

type Listener = (...args: unknown[]) => void;
type Listeners = Map<string | symbol, Listener[]>;

function listenersOf(emitter: EventEmitter): Listeners {
  return new Map(emitter.eventNames().map((event) => [event, emitter.rawListeners(event) as Listener[]]));
}

/** Puts an emitter's listeners back after a file. */
export class ListenerWatch {
  readonly #emitter: EventEmitter;
  readonly #kept: Listeners;

  constructor(emitter: EventEmitter) {
    this.#emitter = emitter;
    this.#kept = listenersOf(emitter);
  }

  /** Call before a shared package loads, and call the result after it: its listeners live as long as it does. */
  keepAdded(): () => undefined {
    const before = listenersOf(this.#emitter);
    return () => {
      for (const [event, listeners] of listenersOf(this.#emitter)) {
        const added = listeners.filter((listener) => !before.get(event)?.includes(listener));
        this.#kept.set(event, [...(this.#kept.get(event) ?? []), ...added]);
      }
    };
  }

  restore(): void {
    const now = listenersOf(this.#emitter);
    for (const [event, listeners] of now)
      for (const listener of listeners)
        if (!this.#kept.get(event)?.includes(listener)) this.#emitter.off(event, listener);
    for (const [event, listeners] of this.#kept)
      for (const listener of listeners) if (!now.get(event)?.includes(listener)) this.#emitter.on(event, listener);
  }
}

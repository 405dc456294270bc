// Jest gives each file a copy of `process`, so its tests neither see nor reach the listeners that catch real errors.
import { mayBeCalledFrom } from '../../../loader/mocks/caller.ts';

type Listener = (...args: unknown[]) => void;

const EVENTS: readonly unknown[] = ['uncaughtException', 'unhandledRejection'];
const NODES_REPORTERS = /^node:internal\/process\/(execution|promises)$/;
const emitter: NodeJS.EventEmitter = process;

/** Hides the listeners that are there now, until the worker puts `process` back. Gives the test for an error that is real. */
export function hideErrorListeners(): () => boolean {
  const { listeners, rawListeners, removeAllListeners } = emitter;
  const hidden = new Set(EVENTS.flatMap((event) => emitter.listeners(event as string)));
  const visible = (list: typeof listeners) => (event: string | symbol) =>
    list.call(emitter, event).filter((listener) => !hidden.has(listener)) as Listener[];
  Object.assign(emitter, {
    listeners: visible(listeners),
    rawListeners: visible(rawListeners),
    listenerCount: (event: string | symbol, only?: Listener) =>
      visible(listeners)(event).filter((listener) => listener === (only ?? listener)).length,
    removeAllListeners(...named: (string | symbol)[]) {
      for (const event of named.length > 0 ? named : emitter.eventNames())
        if (!EVENTS.includes(event)) removeAllListeners.call(emitter, event);
        else for (const listener of visible(rawListeners)(event)) emitter.off(event, listener);
      return emitter;
    },
  });
  return () => mayBeCalledFrom(NODES_REPORTERS);
}

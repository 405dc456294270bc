// Node's timers as a window has them. jsdom's own cannot serve, because they call whatever the globals are.
import type { Namespace } from '../../../loader/interop.ts';
import { directCallerPath } from '../../../loader/mocks/caller.ts';
import { distDir } from '../../../system/install.ts';

type Callback = (...args: unknown[]) => unknown;
type Start = (callback: Callback, ...rest: unknown[]) => NodeJS.Timeout;

const NODES_OWN = { setTimeout: setTimeout as Start, setInterval: setInterval as Start };

function reportingTo(window: Namespace, callback: unknown): Callback {
  const { ErrorEvent } = window as { ErrorEvent: new (type: string, fields: object) => Event };
  return (...args) => {
    try {
      if (typeof callback === 'function') callback.apply(globalThis, args);
    } catch (error) {
      const fields = { error, message: (error as Error | undefined)?.message, cancelable: true };
      (window as unknown as EventTarget).dispatchEvent(new ErrorEvent('error', fields));
    }
  };
}

/** A timer's id is a number, and what its callback throws is an `error` event. Node and tmock still get their own. */
export function useWindowTimers(window: Namespace): void {
  for (const [name, start] of Object.entries(NODES_OWN)) {
    const { [name]: method } = {
      [name](callback: Callback, ...rest: unknown[]): NodeJS.Timeout | number {
        const caller = directCallerPath(method as Start) ?? '';
        if (caller.startsWith('node:') || caller.startsWith(distDir)) return start(callback, ...rest);
        return Number(start(reportingTo(window, callback), ...rest));
      },
    };
    Reflect.set(globalThis, name, method);
  }
}

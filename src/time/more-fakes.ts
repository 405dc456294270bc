import { AsyncResource } from 'node:async_hooks';
import type { Clock } from '@sinonjs/fake-timers';
import lazy from '../lazy.cts';
import { currentContext, runInContext } from '../scope/context.ts';
import { replaceProperty } from '../scope/replace-property.ts';

type Callback = (...args: unknown[]) => void;

const real = { setTimeout, clearTimeout, setInterval, clearInterval };

/** Unlike the library's, its dates have the real prototype, so they equal dates made on the real clock. */
function fakeDate(clock: Clock): unknown {
  const RealDate = Date;
  function FakeDate(...args: unknown[]): Date | string {
    if (!new.target) return new RealDate(clock.now).toString();
    return Reflect.construct(RealDate, args.length > 0 ? args : [clock.now], new.target);
  }
  return Object.defineProperties(FakeDate, {
    ...Object.getOwnPropertyDescriptors(RealDate),
    now: { value: () => clock.now, writable: true, configurable: true },
  });
}

/** The callback sees the async context of who set it, as in Node, and a `captureFailures` around who moves the clock. */
function inSettersContext(callback: Callback): Callback {
  if (typeof callback !== 'function') return callback;
  const resource = new AsyncResource('FakeTimeout');
  return (...args) => {
    const { intercept } = currentContext();
    resource.runInAsyncScope(() =>
      intercept ? runInContext({ intercept, ...currentContext() }, () => callback(...args)) : callback(...args),
    );
  };
}

function timeoutSignal(clock: Clock, ms: number): AbortSignal {
  const controller = new AbortController();
  clock.setTimeout(() => controller.abort(new DOMException('The operation timed out', 'TimeoutError')), ms);
  return controller.signal;
}

/** Fakes what the library leaves real, and brings its timers nearer to Node's. The result undoes that. */
export function completeFakes(clock: Clock): () => void {
  const { setTimeout: once, setInterval: repeatedly } = clock;
  clock.setTimeout = Object.assign<Clock['setTimeout'], unknown>(
    (callback, ms, ...args) => once(inSettersContext(callback), ms, ...args),
    once,
  );
  clock.setInterval = Object.assign<Clock['setInterval'], unknown>(
    (callback, ms, ...args) => repeatedly(inSettersContext(callback), Number(ms) >= 1 ? ms : 1, ...args),
    repeatedly,
  );

  const promises = lazy.timersPromises();
  const replace = (object: object, key: string, value: unknown) => replaceProperty(object, key, { value });
  const undo = [
    replace(globalThis, 'Date', fakeDate(clock)),
    replace(AbortSignal, 'timeout', (ms: number) => timeoutSignal(clock, ms)),
    replace(promises.scheduler, 'wait', (ms: number, options?: object) => promises.setTimeout(ms, undefined, options)),
  ];
  return () => {
    for (const putBack of undo) putBack();
    // A module that was loaded meanwhile may have kept a fake function. From now on that sets real timers.
    Object.assign(clock, real);
  };
}

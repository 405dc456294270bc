// What Node's modules keep where no property shows it: settings, and code that has been hooked into them.
import type * as AsyncHooks from 'node:async_hooks';
import type * as Channels from 'node:diagnostics_channel';
import type * as PerfHooks from 'node:perf_hooks';
import type { Namespace } from '../../loader/interop.ts';

type Undo = () => void;
type Method = (this: never, ...args: never[]) => unknown;

/** Accessors and pairs of functions, by module. `x` is a property, and `X` stands for `getX` and `setX`. */
const SETTINGS: Readonly<Record<string, readonly string[]>> = {
  'node:events': ['defaultMaxListeners', 'captureRejections'],
  'node:http': ['globalAgent'],
  'node:dns': ['DefaultResultOrder'],
  'node:net': ['DefaultAutoSelectFamily', 'DefaultAutoSelectFamilyAttemptTimeout'],
};

function rememberSetting(exports: Namespace, name: string): Undo {
  const [get, set] = [exports[`get${name}`], exports[`set${name}`]] as [(() => unknown)?, ((value: unknown) => void)?];
  const read = get ?? (() => exports[name]);
  const value = read();
  return () => {
    if (read() !== value) (set ?? ((given) => Reflect.set(exports, name, given)))(value);
  };
}

/** Has `after` hear of each call of a method. */
function listen<Self, Result = unknown>(
  owner: object,
  name: string,
  after: (self: Self, result: Result, first: never) => void,
): void {
  const real = (owner as Record<string, Method | undefined>)[name];
  if (!real) return;
  const { [name]: method } = {
    [name](this: Self, ...args: never[]): Result {
      const result = Reflect.apply(real, this, args) as Result;
      after(this, result, args[0] as never);
      return result;
    },
  };
  Reflect.set(owner, name, method);
}

/** Puts that state back after each file. A hook that stayed would run in later files, and keep its modules alive. */
export class BuiltinState {
  readonly #settings: Undo[] = [];
  /** By the object that was hooked in, or by a token. */
  readonly #hooks = new Map<object, Undo>();

  /** Call once for each module, before a test gets it. */
  watch(id: string, exports: Namespace): void {
    for (const name of SETTINGS[id] ?? []) this.#settings.push(rememberSetting(exports, name));
    if (id === 'node:util') {
      const { defaultOptions } = exports.inspect as { defaultOptions: object };
      const options = { ...defaultOptions };
      this.#settings.push(() => void Object.assign(defaultOptions, options));
    } else if (id === 'node:async_hooks') this.#watchAsyncHooks(exports as unknown as typeof AsyncHooks);
    else if (id === 'node:diagnostics_channel') this.#watchChannels(exports as unknown as typeof Channels);
    else if (id === 'node:perf_hooks') {
      const { prototype } = (exports as unknown as typeof PerfHooks).PerformanceObserver;
      listen<typeof prototype>(prototype, 'observe', (observer) =>
        this.#hooks.set(observer, () => observer.disconnect()),
      );
    }
  }

  restore(): void {
    for (const undo of [...this.#settings, ...this.#hooks.values()]) undo();
    this.#hooks.clear();
  }

  #watchAsyncHooks(module: typeof AsyncHooks): void {
    listen<unknown, AsyncHooks.AsyncHook>(module, 'createHook', (_, hook) =>
      this.#hooks.set(hook, () => hook.disable()),
    );
    // Before Node 24, every storage that was ever used slows every promise. One that is used again comes back on.
    listen<AsyncHooks.AsyncLocalStorage<unknown>>(module.AsyncLocalStorage.prototype, '_enable', (storage) => {
      if (!this.#hooks.has(storage)) this.#hooks.set(storage, () => storage.disable());
    });
  }

  #watchChannels(module: typeof Channels): void {
    // A channel changes its class with its first subscriber, and every subscription ends up in that class.
    const sample = module.channel(Symbol());
    sample.subscribe(() => {});
    listen<Channels.Channel>(Object.getPrototypeOf(sample), 'subscribe', (channel, _, subscriber) =>
      this.#hooks.set({}, () => channel.unsubscribe(subscriber)),
    );
  }
}

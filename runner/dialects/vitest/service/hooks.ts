import { isAbsolute } from 'node:path';
import type { ServiceHost } from '../../../transforms/service/transformer.ts';
import type { Plugin } from './vite.ts';

type Hook = (this: { addWatchFile?(path: string): void } | undefined, ...args: unknown[]) => unknown;

const HOOKS = 'config configEnvironment configResolved configureServer options buildStart resolveId load transform';

/** Vite's lists of plug-ins hold lists, promises and gaps. */
export async function flattenPlugins(given: unknown): Promise<Plugin[]> {
  const settled = await given;
  if (Array.isArray(settled)) return (await Promise.all(settled.map(flattenPlugins))).flat();
  return settled && typeof settled === 'object' ? [settled as Plugin] : [];
}

/** Follows the hooks of the project's plug-ins: which one runs, and whether any has had a say. */
export class HookWatcher {
  /** Whether one has loaded or changed a module, since this was last cleared. */
  hasChanged = false;
  /** The ids that they have resolved to. */
  readonly resolved = new Set<string>();
  readonly #host: ServiceHost;
  readonly #watched = new WeakSet<object>();

  constructor(host: ServiceHost) {
    this.#host = host;
  }

  watch(plugin: Plugin): void {
    if (this.#watched.has(plugin)) return;
    this.#watched.add(plugin);
    for (const name of HOOKS.split(' ')) {
      const hook = plugin[name] as Hook | { handler: Hook } | undefined;
      if (typeof hook === 'function') Reflect.set(plugin, name, this.#wrap(plugin, name, hook));
      else if (hook?.handler) Reflect.set(plugin, name, { ...hook, handler: this.#wrap(plugin, name, hook.handler) });
    }
    const { applyToEnvironment } = plugin;
    if (typeof applyToEnvironment !== 'function') return;
    Reflect.set(plugin, 'applyToEnvironment', async (environment: unknown) => {
      const applied = await applyToEnvironment.call(plugin, environment);
      for (const one of await flattenPlugins(applied)) this.watch(one);
      return applied;
    });
  }

  #wrap(plugin: Plugin, name: string, hook: Hook): Hook {
    const [watcher, host] = [this, this.#host];
    return function (...args) {
      host.enter(`The plug-in "${plugin.name ?? 'with no name'}"`);
      watcher.#hearOfWatchedFiles(this);
      const done = (result: unknown): unknown => {
        watcher.#note(name, args[0], result);
        host.enter('Vite');
        return result;
      };
      const result = hook.apply(this, args);
      return typeof (result as PromiseLike<unknown>)?.then === 'function'
        ? Promise.resolve(result).then(done)
        : done(result);
    };
  }

  #note(hook: string, input: unknown, result: unknown): void {
    const { id = result, code = result } = Object(result) as { id?: unknown; code?: unknown };
    if (hook === 'resolveId' && typeof id === 'string') this.resolved.add(id);
    if (typeof code === 'string' && (hook === 'load' || (hook === 'transform' && code !== input)))
      this.hasChanged = true;
  }

  #hearOfWatchedFiles(context: ThisParameterType<Hook>): void {
    const add = context?.addWatchFile;
    if (!context || !add || this.#watched.has(context)) return;
    this.#watched.add(context);
    Reflect.set(context, 'addWatchFile', (path: string) => {
      if (isAbsolute(path) || !path.includes('\0')) this.#host.dependOnFile(path);
      add.call(context, path);
    });
  }
}

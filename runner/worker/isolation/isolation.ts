import { hasProperties } from '../../loader/interop.ts';
import type { Loaded } from '../../loader/modules/records.ts';
import { requireOwn } from '../../system/install.ts';
import { BuiltinState } from './builtin-state.ts';
import { ChildWatch } from './children.ts';
import { EventLoopWatch, type Leftovers } from './event-loop.ts';
import { HeapWatch } from './heap.ts';
import { ListenerWatch } from './listeners.ts';
import { SharedState } from './shared-state.ts';
import { TimerWatch } from './timers.ts';

const { syncBuiltinESMExports } = requireOwn('node:module') as typeof import('node:module');

export interface FileModules {
  /** Whether the code at this path ended with the file. */
  isFresh(path: string): boolean;
  /** Packages that hold state of their own live on. */
  readonly sharesState: boolean;
}

/** Leaves a worker as each file found it, or says that it could not. Make it when the worker's own set-up is done. */
export class Isolation {
  readonly children = new ChildWatch();
  readonly #timers = new TimerWatch();
  readonly eventLoop = new EventLoopWatch(this.#timers);
  readonly #state = new SharedState();
  readonly #builtinState = new BuiltinState();
  readonly #listeners = [process, process.stdout, process.stderr].map((emitter) => new ListenerWatch(emitter));
  readonly #builtins = new Map<string, unknown>();
  readonly #shared = new Map<string, Loaded | Promise<Loaded>>();
  readonly #heap = new HeapWatch();
  #dirty = false;

  /** Marks the worker as unfit for another file. */
  markDirty(): void {
    this.#dirty = true;
  }

  /** Cancels the timers that would keep Node running. */
  cancelTimers(): void {
    for (const pending of this.#timers.pending()) if (pending.timer.hasRef()) this.#timers.cancel(pending);
  }

  /** Has the object put back after each file, as it is now. */
  watch(shared: object): void {
    this.#state.watch(shared);
  }

  builtin(id: string): unknown {
    if (!this.#builtins.has(id)) {
      const exports = requireOwn(id);
      this.#builtinState.watch(id, exports);
      this.#state.watchModule(exports);
      this.#builtins.set(id, exports);
    }
    return this.#builtins.get(id);
  }

  /** Loads a shared package or an addon, once. What it does to the globals as it loads lives as long as it does. */
  loadShared(path: string, load: () => Loaded | Promise<Loaded>): Loaded | Promise<Loaded> {
    const known = this.#shared.get(path);
    if (known) return known;
    const keepers = [this.#state.keepChanges(), ...this.#listeners.map((watch) => watch.keepAdded())];
    const keep = (loaded: Loaded): Loaded => {
      for (const keeper of keepers) if (keeper() === false) this.markDirty();
      // An addon's wrapper is fresh, and must find the addon as it did the first time.
      if (hasProperties(loaded.exports)) this.#state.watchPackage(loaded.exports, path.endsWith('.node'));
      this.#shared.set(path, loaded);
      return loaded;
    };
    const loading = load();
    return loading instanceof Promise ? loading.then(keep) : keep(loading);
  }

  /** Returns whether the worker is fit for another file. */
  reset({ timers, busy }: Leftovers, { isFresh, sharesState }: FileModules): boolean {
    const { changed, clean } = this.#state.restore();
    if (changed) syncBuiltinESMExports();
    this.#builtinState.restore();
    for (const watch of this.#listeners) watch.restore();
    process.exitCode = undefined;

    for (const pending of this.#timers.pending()) {
      const starter = this.#timers.starterOf(pending);
      if (starter !== undefined && isFresh(starter)) this.#timers.cancel(pending);
      else if (!timers.has(pending)) continue;
      // It may be a shared package's, which would wait for ever if it were cancelled.
      else if (sharesState) this.markDirty();
      else this.#timers.cancel(pending);
    }
    this.#timers.forgetAll();

    const hadChildren = this.children.endAll();
    return clean && !busy && !hadChildren && !this.#dirty && this.#heap.tidy();
  }
}

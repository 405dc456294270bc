import { sep } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import type { Loaded } from '../../loader/modules/records.ts';
import { requireOwn } from '../../system/install.ts';
import { ChildWatch } from './children.ts';
import { EventLoopWatch, type Leftovers } from './event-loop.ts';
import { ListenerWatch } from './listeners.ts';
import { PackageEffects } from './package-effects.ts';
import { SharedState } from './shared-state.ts';
import { type PendingTimer, TimerWatch } from './timers.ts';

/** A worker whose heap has grown past this is replaced. */
const MAX_HEAP_BYTES = 768 * 2 ** 20;
/** So is one that has run this many files: V8 lets a heap grow with its age, even if little in it is alive. */
const MAX_FILES = 400;
const { syncBuiltinESMExports } = requireOwn('node:module') as typeof import('node:module');

/** Whether the project's own code started the interval. One of Node's or a package's may be needed by the next file. */
function isProjectInterval({ intervalSite }: PendingTimer): boolean {
  const frames = intervalSite?.stack?.split('\n').slice(1) ?? [];
  const caller = frames.find((frame) => !/node:(internal\/async_hooks|internal\/timers|timers)/.test(frame));
  return caller !== undefined && !caller.includes('node:') && !caller.includes(`${sep}node_modules${sep}`);
}

/** Leaves a worker as each file found it, or says that it could not. Make it when the worker's own set-up is done. */
export class Isolation {
  readonly children = new ChildWatch();
  readonly #timers = new TimerWatch();
  readonly eventLoop = new EventLoopWatch(this.#timers);
  readonly #state = new SharedState();
  readonly #packages = new PackageEffects(this.#state);
  readonly #listeners = [process, process.stdout, process.stderr].map((emitter) => new ListenerWatch(emitter));
  /** Set for a file that evaluates all its packages itself, so that no later file can need a timer of its. */
  ownsAllTimers = false;
  #dirty = false;
  #files = 0;

  get holdsPackages(): boolean {
    return this.#packages.anyLoaded;
  }

  /** Marks the worker as unfit for another file. */
  markDirty(): void {
    this.#dirty = true;
  }

  /** Has the object put back after each file, as it is now. */
  watch(shared: object): void {
    this.#state.watch(shared);
  }

  builtin(id: string): unknown {
    const exports = requireOwn(id);
    this.#state.watchModule(exports);
    return exports;
  }

  /** `firstLoad` runs only if Node has not loaded the package yet. */
  importPackage<Result extends Loaded | Promise<Loaded>>(
    path: string,
    load: () => Result,
    firstLoad: () => Result,
  ): Result {
    if (this.#packages.replay(path)) return load();
    const keepers = [this.#packages.record(path), ...this.#listeners.map((watch) => watch.keepAdded())];
    const keep = (): void => {
      for (const keeper of keepers) keeper();
    };
    let result: Result | undefined;
    try {
      result = firstLoad();
      return result;
    } finally {
      if (result instanceof Promise) result.then(keep, keep);
      else keep();
    }
  }

  /** Returns whether the worker is fit for another file. */
  reset({ timers, busy }: Leftovers, isProjectFile: (path: string) => boolean): boolean {
    const { changed, clean } = this.#state.restore();
    if (changed) syncBuiltinESMExports();
    this.#packages.undone();
    for (const watch of this.#listeners) watch.restore();
    process.exitCode = undefined;

    for (const pending of this.#timers.pending()) {
      if (isProjectInterval(pending) || (timers.has(pending) && (this.ownsAllTimers || !this.#packages.anyLoaded)))
        this.#timers.cancel(pending);
      // It may be a package's, which would wait for ever if it were cancelled.
      else if (timers.has(pending)) this.markDirty();
    }
    this.#timers.forgetAll();
    this.ownsAllTimers = false;
    if (this.#packages.anyLoaded)
      for (const path in requireOwn.cache) if (isProjectFile(path)) delete requireOwn.cache[path];

    const hadChildren = this.children.endAll();
    const isBloated = ++this.#files >= MAX_FILES || getHeapStatistics().used_heap_size > MAX_HEAP_BYTES;
    return clean && !busy && !hadChildren && !isBloated && !this.#packages.tainted && !this.#dirty;
  }
}

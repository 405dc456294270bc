import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

/** A worker whose heap is larger than this is replaced. */
const MAX_BYTES = 768 * 2 ** 20;
/** So is one that has run this many files: V8 lets a heap grow with its age, even if little in it is alive. */
const MAX_FILES = 400;
/** How much finished files may leave on the heap, besides as much again as was alive at the last collection. */
const GARBAGE_BYTES = 64 * 2 ** 20;

const { gc: exposedCollector } = globalThis;
/** V8's flags hold for all threads, so only a process may change one for a moment. */
const ownsFlags = isMainThread;

function findCollector(): () => void {
  if (exposedCollector) return exposedCollector;
  setFlagsFromString('--expose-gc');
  try {
    return runInNewContext('gc');
  } finally {
    setFlagsFromString('--no-expose-gc');
  }
}

/**
 * Keeps a worker's memory flat. V8 would let the modules of finished files pile up to several times what is alive, and
 * between two files, when least is alive, they are cheapest to collect.
 */
export class HeapWatch {
  #files = 0;
  #aliveBytes = 0;
  #collect: (() => void) | undefined;

  /** Call after each file. Returns whether the worker is fit for another. */
  tidy(): boolean {
    let used = getHeapStatistics().used_heap_size;
    if (ownsFlags && used > 2 * this.#aliveBytes + GARBAGE_BYTES) {
      this.#collect ??= findCollector();
      this.#collect();
      used = getHeapStatistics().used_heap_size;
      this.#aliveBytes = used;
    }
    return ++this.#files < MAX_FILES && used <= MAX_BYTES;
  }
}

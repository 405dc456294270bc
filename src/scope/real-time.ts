/** The real clock, taken before any test can fake it. */
export const realSetTimeout: typeof setTimeout = setTimeout;
export const realClearTimeout: typeof clearTimeout = clearTimeout;
export const realSetImmediate: typeof setImmediate = setImmediate;

const { hrtime, nextTick } = process;
const resolved = Promise.resolve();

/** Monotonic milliseconds. Unlike `performance.now`, it costs no module at start-up. */
export function realNow(): number {
  const [seconds, nanoseconds] = hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** Calls back when the microtasks and then the ticks have run, `rounds` times over, but before any timer or immediate. */
export function afterTicks(rounds: number, callback: () => void): void {
  const next = rounds > 1 ? () => afterTicks(rounds - 1, callback) : callback;
  void resolved.then(() => nextTick(next));
}

/** Resolves in the next turn of the event loop, when all microtasks have run. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => realSetImmediate(resolve));
}

/** The real clock, taken before any test can fake it. */
export const realSetTimeout: typeof setTimeout = setTimeout;
export const realClearTimeout: typeof clearTimeout = clearTimeout;
export const realSetImmediate: typeof setImmediate = setImmediate;

const { hrtime } = process;

/** Monotonic milliseconds. Unlike `performance.now`, it costs no module at start-up. */
export function realNow(): number {
  const [seconds, nanoseconds] = hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** Resolves in the next turn of the event loop, when all microtasks have run. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => realSetImmediate(resolve));
}

export const CALLS = 50_000;
const ROUNDS = 9;

/** The median time of the work that `prepare` gives. Preparing is not timed. */
export function medianMs(prepare: () => () => void): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const work = prepare();
    const started = performance.now();
    work();
    return performance.now() - started;
  });
  return Number(times.sort((a, b) => a - b)[ROUNDS >> 1]?.toFixed(3));
}

export function nsPerCall(makeMock: () => (arg: unknown) => unknown, arg: unknown): number {
  const ms = medianMs(() => {
    const fn = makeMock();
    return () => {
      for (let call = 0; call < CALLS; call++) fn(arg);
    };
  });
  return Math.round((ms * 1e6) / CALLS);
}

/** An argument with objects and an array in it. */
export function nestedOrder(): object {
  return { id: 7, lines: [{ sku: 'tea', count: 2 }], ship: { city: 'Springfield', zip: '00000' } };
}

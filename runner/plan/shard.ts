/** One of the parts that a run is divided into. */
export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly total: number;
}

/** So that things which took no measurable time are spread out too. */
const LEAST_WEIGHT = 0.01;

/** What has no timing counts as the mean of what has. */
function weightsOf(timings: readonly (number | undefined)[]): number[] {
  const known = timings.filter((timing) => timing !== undefined);
  const mean = known.length === 0 ? 1 : known.reduce((sum, timing) => sum + timing, 0) / known.length;
  return timings.map((timing) => Math.max(timing ?? mean, LEAST_WEIGHT));
}

/**
 * The shard, from 1, of each thing to divide. The longest goes first, each to the shard that has least so far. Without
 * timings that deals them out in turn, as GoogleTest does. Every machine must come to the same answer.
 */
export function assignShards(timings: readonly (number | undefined)[], total: number): number[] {
  const loads = new Float64Array(Math.min(total, timings.length));
  const longestFirst = [...weightsOf(timings).entries()].sort(([, a], [, b]) => b - a);
  const homes = timings.map(() => 0);
  for (const [position, weight] of longestFirst) {
    let lightest = 0;
    for (let shard = 1; shard < loads.length; shard++)
      if ((loads[shard] as number) < (loads[lightest] as number)) lightest = shard;
    loads[lightest] = (loads[lightest] as number) + weight;
    homes[position] = lightest + 1;
  }
  return homes;
}

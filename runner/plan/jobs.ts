import type { Job } from '../protocol.ts';
import { createShuffler } from './random.ts';

/** A file to run and, if not all that the filters select, which of its tests. */
export type PlannedFile = Pick<Job, 'path' | 'file' | 'only' | 'indexes'>;

export interface Repetition {
  readonly repeat: number;
  /** The number of the first iteration. */
  readonly iteration: number;
  readonly seed: number;
  readonly shuffle: boolean;
}

/** Every file in every iteration. Jobs are made as they are taken, because the iterations may have no end. */
export function* planJobs(
  files: readonly PlannedFile[],
  { repeat, iteration, seed, shuffle }: Repetition,
  goOn: () => boolean = () => true,
): Generator<Job> {
  if (files.length === 0) return;
  for (let round = 0; repeat < 0 ? goOn() : round < repeat; round++)
    for (const file of shuffle ? createShuffler(seed + round)(files) : files)
      yield { ...file, iteration: iteration + round, seed: seed + round };
}

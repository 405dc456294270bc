import { fileKey } from '../../src/events.ts';
import type { Job, JobFile } from './job.ts';
import { shuffleKey } from './random.ts';

export type PlannedFile = JobFile;

export interface Repetition {
  readonly repeat: number;
  /** The number of the first iteration. */
  readonly iteration: number;
  readonly seed: number;
  readonly shuffle: boolean;
}

/** One of the iterations, counted from 0. */
export function oneRound({ iteration, seed, shuffle }: Repetition, round: number): Repetition {
  return { repeat: 1, iteration: iteration + round, seed: seed + round, shuffle };
}

/** Each file draws its own lot, so leaving some out never changes the order of the rest. */
export function shuffleFiles<File extends Pick<Job, 'file' | 'project'>>(files: readonly File[], seed: number): File[] {
  const lots = files.map((planned) => ({ planned, lot: shuffleKey(fileKey(planned), seed) }));
  lots.sort((a, b) => a.lot - b.lot || (fileKey(a.planned) < fileKey(b.planned) ? -1 : 1));
  return lots.map(({ planned }) => planned);
}

/** Every file in every iteration. Jobs are made as they are taken, because the iterations may have no end. */
export function* planJobs(
  files: readonly PlannedFile[],
  { repeat, iteration, seed, shuffle }: Repetition,
  goOn: () => boolean = () => true,
): Generator<Job> {
  if (files.length === 0) return;
  for (let round = 0; repeat < 0 ? goOn() : round < repeat; round++)
    for (const file of shuffle ? shuffleFiles(files, seed + round) : files)
      yield { ...file, iteration: iteration + round, seed: seed + round };
}

import type { Failure } from './events.ts';

/** A test that has started, and goes on in a fresh load of its file. It is plain data, for any worker to take up. */
export interface Postponed {
  /** Its `index` in the file: a name may change from one load to the next. */
  readonly index: number;
  /** The tests before it must run first. */
  readonly needsEarlierTests: boolean;
  /** What it has failed with, should it never be taken up. None if it has passed so far. */
  readonly failures: readonly Failure[];
  /** Only the explorer reads it. */
  readonly progress: unknown;
}

/** One run of one file. */
export interface Job {
  readonly path: string;
  /** The path as events show it. */
  readonly file: string;
  /** The name of the project to run it in, if the configuration has projects. */
  readonly project?: string;
  readonly iteration: number;
  readonly seed: number;
  /** Loads the file and names its tests, but runs none. */
  readonly listOnly?: boolean;
  /** The ids of the tests to take from those that the settings select. */
  readonly only?: readonly string[];
  /** The same by `index`, for a shard: a name may change from one load to the next. */
  readonly indexes?: readonly number[];
  /** Makes the worker the child of a death test, which runs as far as the death statement after these. */
  readonly earlierDeaths?: readonly (string | null)[];
  /** How many tests the settings selected when the file was divided. With any other number, some would be lost. */
  readonly divided?: number;
  /** Set when the job takes over from a worker that died. */
  readonly resume?: {
    readonly done: readonly string[];
    /** The tests that the worker died in. Their failures still lack a place in the source. */
    readonly locate: readonly string[];
  };
}

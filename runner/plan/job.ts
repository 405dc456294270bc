import type { Postponed } from '../../src/postponed.ts';

/** A file to run and, if not all that the filters select, which of its tests. */
export interface JobFile {
  readonly path: string;
  /** The path as events show it. */
  readonly file: string;
  /** The name of the project to run it in, if the configuration has projects. */
  readonly project?: string;
  /** The ids of the tests to take from those that the settings select. */
  readonly only?: readonly string[];
  /** The same by `index`, for a shard: a name may change from one load to the next. */
  readonly indexes?: readonly number[];
  /** How many tests the settings selected when the file was divided. With any other number, some would be lost. */
  readonly divided?: number;
}

/** One run of one file, or of a group of files that share a runtime. */
export interface Job extends JobFile {
  readonly iteration: number;
  readonly seed: number;
  /** Loads the file and names its tests, but runs none. */
  readonly listOnly?: boolean;
  /** All of `load` are loaded, in order, and then the tests of `run` are run. The job is named after the first of those. */
  readonly group?: { readonly load: readonly JobFile[]; readonly run: readonly JobFile[] };
  /** The file was found to declare its tests to the kernel, so its profile's engine is not for it. */
  readonly usesKernel?: boolean;
  /** Makes the worker the child of a death test, which runs as far as the death statement after these. */
  readonly earlierDeaths?: readonly (string | null)[];
  /** The file is loaded only for this test, which has started in an earlier load. */
  readonly revisit?: Postponed;
  /** The file runs once more, unexplored, only to see whether the hooks with these ids still fail. */
  readonly doubtedHooks?: readonly string[];
  /** The job goes on with a file that was interrupted for a postponed test. */
  readonly isRestOfFile?: boolean;
  /** Set when the job takes over from a worker that died. */
  readonly resume?: {
    readonly done: readonly string[];
    /** The tests that the worker died in. Their failures still lack a place in the source. */
    readonly locate: readonly string[];
  };
}

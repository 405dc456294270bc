import type { Found, Output, Pipeline, Subject } from '../../system/pipeline.ts';

/** Code as a tool gives it. */
export interface Compiled extends Omit<Output, 'mappings'> {
  /** A source map, or its JSON. Without one, a map inside the code counts. */
  readonly map?: unknown;
  /** As in `Output`. */
  readonly coversSource?: boolean;
}

/** What a dialect's `transformer.ts` has of the service. */
export interface ServiceHost {
  /** Says which tool has control, in words that can start a sentence. A failure is put down to it. */
  enter(tool: string): void;
  /** For a file that native code or another program reads. Reads through `fs` are seen anyway. */
  dependOnFile(path: string): void;
  dependOnFolder(path: string): void;
  /** For the variables whose names start so. */
  dependOnVariables(prefix: string): void;
  /** From now on, what code below this folder does by itself with the variables is the transformer's to declare. */
  trust(folder: string): void;
}

/** Runs a project's own tools, inside the transform service. */
export interface Transformer {
  /** Plain data for the dialect's reader. */
  describe?(): Promise<unknown>;
  /** Undefined leaves the file to the loader. */
  transform(subject: Subject): Promise<Compiled | undefined>;
  /** With `load`, the result is no plain file. */
  resolve?(
    specifier: string,
    importer: Subject,
  ): Promise<(Pick<Found, 'path' | 'query' | 'isFallback'> & { load?(): Promise<Compiled | undefined> }) | undefined>;
}

export type CreateTransformer = (pipeline: Pipeline, host: ServiceHost) => Promise<Transformer>;

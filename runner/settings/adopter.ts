import type { Adopted } from '../system/adopted.ts';
import type { OptionValues } from './settings.ts';

/** tmock's own configuration, if there is one. */
export interface OwnConfig {
  readonly configFile: string | undefined;
  /** What that says. */
  readonly configured: Partial<OptionValues> | undefined;
  /** The major version that its `dialect` gives after an `@`. */
  readonly recordedMajor: string | undefined;
}

/** What is known when another runner's set-up is looked for. */
export interface AdoptionRequest extends OwnConfig {
  readonly root: string;
  /** The paths of the command line, absolute. */
  readonly paths: readonly string[];
  /** What flags and variables say. */
  readonly given: Partial<OptionValues>;
  readonly cacheDir: string | undefined;
  /** That of another package. */
  ownConfigIn(folder: string): Promise<OwnConfig>;
}

/** Another runner's set-up, in tmock's terms. */
export interface AdoptedSettings {
  readonly path: string;
  /** What its globs start from. */
  readonly folder: string;
  readonly layer: Partial<OptionValues>;
  readonly adopted: Adopted;
}

/** All that the settings know of other runners. */
export interface Adopter {
  /** What `dialect` may be. */
  readonly dialectNames: readonly string[];
  /** Whether the file that `--config` names is another runner's. */
  isRunnerConfig(path: string): Promise<boolean>;
  /** Undefined if there is nothing to adopt. */
  adopt(request: AdoptionRequest): Promise<AdoptedSettings | undefined>;
}

import type { Profile } from './profile.ts';

/** How to tell that a project uses a runner. Every start may load these, so they are data and import nothing. */
export interface Detection {
  /** The package that a project depends on to use the runner, unless that comes with Node. */
  readonly packageName?: string;
  /** How a script starts it: a program, and perhaps a first argument or a flag. The first is the usual way. */
  readonly commands: readonly string[];
  /** The names of the configurations that it finds by itself. */
  readonly configFile?: RegExp;
  /** The flags that name another. */
  readonly configFlags?: readonly string[];
  /** Configurations of another tool, which it reads when it has none of its own. */
  readonly fallbackConfigFile?: RegExp;
  /** Files that show it to be in use, though they are not its configuration. */
  readonly markerFile?: RegExp;
  /** The key of `package.json` that it reads. */
  readonly manifestKey?: string;
  /** The names by which a configuration that `extends` or `--config` gives is known to be its own. */
  readonly namedConfigFile?: RegExp;
}

/** Another runner, as the main thread knows it before it reads anything. */
export type Runner = Profile & Detection;

/** The configuration of another runner. `path` is a `package.json` where that is all there is. */
export interface RunnerConfig {
  readonly runner: Runner;
  readonly path: string;
  /** Whether `package.json` depends on the runner, or has a script that starts it. */
  readonly isInUse?: boolean;
}

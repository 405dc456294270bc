import type { CompatConfig } from '../../src/config.ts';
import type { Shard } from '../plan/shard.ts';
import type { Adopted } from '../system/adopted.ts';
import type { CoverageSettings } from './coverage.ts';
import type { ReportOutput } from './value-types.ts';

/** The value of each option, checked, and with paths made absolute. `options.ts` says what each means. */
export interface OptionValues extends CompatConfig {
  extends?: string;
  testScript?: string;
  allowUnsupported?: readonly string[];
  project?: readonly string[];
  include: readonly string[];
  exclude: readonly string[];
  setupFiles: readonly string[];
  environments: readonly string[];
  listeners: readonly string[];
  alias: Readonly<Record<string, string>>;
  conditions: readonly string[];
  sharedPackages: readonly string[];
  freshPackages: readonly string[];

  filter: string | undefined;
  testNamePattern: string | undefined;
  alsoRunDisabled: boolean;
  passWithNoTests: boolean;
  forbidOnly: boolean;
  alsoLoad: readonly string[];
  failed: boolean;
  changed?: boolean | string;
  related?: readonly string[];
  shard: Shard | undefined;
  shardBy: 'file' | 'test' | undefined;
  timings: readonly string[];

  repeat: number;
  iteration: number;
  shuffle: boolean;
  seed: number;
  explore: boolean | number;
  order: string | undefined;
  retries: number;
  failOnFlaky: boolean;
  failFast: boolean;

  timeout: number;
  workers: number;
  /** Undefined leaves it to the profile of each file. */
  pool: 'threads' | 'processes' | undefined;
  execArgv: readonly string[];
  transformTimeout?: number;
  isolate: 'thread' | 'process';
  globals: boolean;
  environment: 'node' | 'jsdom' | 'happy-dom';
  environmentOptions: Readonly<Record<string, unknown>>;
  mockVerbose: 'info' | 'warning' | 'error';
  breakOnFailure: boolean;
  inspectBrk: boolean;
  inspectPort: { readonly host: string; readonly port: number };
  cache: boolean;

  /** Names of built-in reporters, and absolute paths of custom ones. */
  reporter: readonly string[];
  output: readonly ReportOutput[];
  silent: boolean;
  color: boolean;
  coverage: CoverageSettings;
}

/** What only GoogleTest's flags and Bazel's variables can set. */
export interface ProtocolValues {
  listTests?: boolean;
  /** The filter, if it was given in GoogleTest's way. */
  gtestFilter?: string;
  /** The report that GoogleTest's protocol asks for. It is in `output` too. */
  gtestOutput?: ReportOutput;
  /** Fail if no test runs, even in an empty shard. */
  mustRunTest?: boolean;
  /** Set the environments up for each iteration, which then run one after another. */
  recreateEnvironments?: boolean;
  brief?: boolean;
  printTime?: boolean;
  stackTraceDepth?: number;
  defaultStrictness?: 'nice' | 'naggy' | 'strict';
  /** The one folder that may be written to. */
  tempDir?: string;
}

/** Flags, environment and configuration as one plain value, which workers get a copy of. */
export interface Settings extends Readonly<OptionValues>, Readonly<ProtocolValues> {
  /** The folder that the run started in. */
  readonly root: string;
  readonly configFile: string | undefined;
  /** The folder of the configuration, or `root` if there is none. */
  readonly configDir: string;
  /** The globs of `--exclude`, from `root`. */
  readonly alsoExclude: readonly string[];
  readonly adopted?: Adopted;
  /** Where runs keep things for later runs, whether or not compiled code is cached. */
  readonly stateDir: string;
  /** Undefined with `--no-cache`. */
  readonly cacheDir: string | undefined;
  /** A debugger is expected, so nothing times out and scripts carry source maps. */
  readonly debugging: boolean;
  /** The flags that a rerun must repeat to run tests the same way. */
  readonly rerunFlags: readonly string[];
}

import type { CompatConfig } from './compat-config.ts';

export type * from './compat-config.ts';

/** The default export of `tmock.config.ts`, or the `tmock` key of `package.json`. Paths are relative to that file. */
export interface Config extends Omit<CompatConfig, 'dialect'> {
  /** The runner that files were written for, if they do not say. With a major version, as in `jest@30`, its set-up is read too. */
  dialect?: string;
  /** A configuration of Vitest, Jest or Mocha to start from. The keys here replace what it says. */
  extends?: string;
  /** The command that ran the tests under another runner. It is read in place of the `test` script, and never run. */
  testScript?: string;
  /** Settings of another runner that get a warning in place of a refusal. */
  allowUnsupported?: string[];
  /** Names of the other runner's projects to run. `*` is a wildcard, and `!name` leaves one out. */
  project?: string | string[];
  /** Globs of test files. */
  include?: string[];
  /** Globs to leave out, besides `node_modules`, `dist` and dot folders. */
  exclude?: string[];
  /** Modules that run before each test file, and share its modules. */
  setupFiles?: string[];
  /** Modules whose default export is set up once before the whole run, and torn down after it. */
  environments?: string[];
  /** Modules whose default export hears of each suite and test, and shares the test file's modules. */
  listeners?: string[];
  /** Specifiers, or their first segments, and the package or path that stands for each. */
  alias?: Record<string, string>;
  /** More conditions for `exports` and `imports`. */
  conditions?: string[];
  /** Packages that load once a worker, with all that they depend on, and keep their state. A name may end in `*`. */
  sharedPackages?: string[];
  /** Packages to take off the built-in list of shared ones. Aliases and module mocks reach inside them too. */
  freshPackages?: string[];

  filter?: string;
  testNamePattern?: string;
  alsoRunDisabled?: boolean;
  passWithNoTests?: boolean;
  forbidOnly?: boolean;
  failed?: boolean;
  /** Runs only the files that the changes since this ref, or the uncommitted ones, can reach. */
  changed?: boolean | string;
  /** Runs only the files that a change to these can reach. */
  related?: readonly string[];
  /** As `I/N`, from 1. */
  shard?: string;
  shardBy?: 'file' | 'test';
  /** `ndjson` reports of an earlier run, to balance the shards. */
  timings?: string | string[];

  repeat?: number;
  iteration?: number;
  shuffle?: boolean;
  seed?: number;
  /** Looks for races in every test that does not say `explore: false`. A number is the most orders for each. */
  explore?: boolean | number;
  retries?: number;
  failOnFlaky?: boolean;
  failFast?: boolean;

  timeout?: number;
  /** Milliseconds that a plug-in or transformer of the project may take over one module. 0 for no limit. */
  transformTimeout?: number;
  workers?: number;
  /** The kind of long-lived worker. By default threads, or processes for a suite whose own runner uses them. */
  pool?: 'threads' | 'processes';
  /** Node's flags for the workers, which are then processes. */
  execArgv?: string[];
  /** With `process`, each file gets a new process. */
  isolate?: 'thread' | 'process';
  globals?: boolean;
  /** Gives each file a new window, from the project's own jsdom or happy-dom. */
  environment?: 'node' | 'jsdom' | 'happy-dom';
  /** Passed to that library, as `{ url }`. */
  environmentOptions?: Record<string, unknown>;
  mockVerbose?: 'info' | 'warning' | 'error';
  breakOnFailure?: boolean;
  inspectBrk?: boolean;
  /** A port, or `HOST:PORT`. */
  inspectPort?: number | string;
  cache?: boolean;

  /** Names of built-in reporters, or paths of modules. */
  reporter?: string | string[];
  /** Report files, each as `KIND:PATH`. */
  output?: string | string[];
  /** The terminal shows only what failed tests print. */
  silent?: boolean;
  color?: boolean;
  coverage?: boolean | CoverageConfig;
}

/** A percentage, or minus the number that may be uncovered. */
export interface CoverageThresholds {
  lines?: number;
  statements?: number;
  functions?: number;
  branches?: number;
  /** Sets all four to 100. */
  100?: boolean;
  /** Holds each file to them, not the total. */
  perFile?: boolean;
}

type CoverageReporterName =
  | 'text'
  | 'text-summary'
  | 'text-lcov'
  | 'lcov'
  | 'lcovonly'
  | 'html'
  | 'html-spa'
  | 'json'
  | 'json-summary'
  | 'cobertura'
  | 'clover'
  | 'teamcity'
  | 'none';

export interface CoverageConfig {
  /** Without it, these settings wait for `--coverage`. */
  enabled?: boolean;
  /** Globs or folders of the files to report on. */
  include?: string[];
  exclude?: string[];
  /** False leaves out the files that no test loaded. */
  all?: boolean;
  reporter?: CoverageReporterName | (CoverageReporterName | [CoverageReporterName, Record<string, unknown>?])[];
  reportsDirectory?: string;
  /** Any other key is a glob, with thresholds for its files. */
  thresholds?: CoverageThresholds & { [glob: string]: CoverageThresholds | number | boolean | undefined };
  provider?: 'v8';
  /** The names of methods that are left out in every class. */
  ignoreClassMethods?: string[];
  /** False leaves out what runs in the processes that tests start. */
  children?: boolean;
}

/** Gives a configuration its type. */
export function defineConfig(config: Config): Config {
  return config;
}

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

  /** Selects tests by full name, as `Cart.*:Io.*-*.Slow`. */
  filter?: string;
  /** Selects tests by a regular expression on the full name. */
  testNamePattern?: string;
  /** Runs `DISABLED_` tests too. */
  alsoRunDisabled?: boolean;
  /** A run that selects nothing passes. */
  passWithNoTests?: boolean;
  /** A test marked `.only` fails the run. The default when `CI` is set. */
  forbidOnly?: boolean;
  /** Runs only what failed last time. */
  failed?: boolean;
  /** Runs only the files that the changes since this ref, or the uncommitted ones, can reach. */
  changed?: boolean | string;
  /** Runs only the files that a change to these can reach. */
  related?: readonly string[];
  /** As `I/N`, from 1. */
  shard?: string;
  /** What the shards divide. */
  shardBy?: 'file' | 'test';
  /** `ndjson` reports of an earlier run, to balance the shards. */
  timings?: string | string[];

  /** Runs everything this many times. A negative number means until stopped. */
  repeat?: number;
  /** The number of the first iteration, for a replay. */
  iteration?: number;
  /** Runs files, suites and tests in random order. */
  shuffle?: boolean;
  /** The seed of that order, and of `t.seed`. */
  seed?: number;
  /** Looks for races in every test that does not say `explore: false`. A number is the most orders for each. */
  explore?: boolean | number;
  /** How many more times a failing test is tried. */
  retries?: number;
  /** A test that needed a retry fails. */
  failOnFlaky?: boolean;
  /** No test starts after the first failure. */
  failFast?: boolean;

  /** Milliseconds for each test and hook, 5000 by default. 0 for no limit. */
  timeout?: number;
  /** Milliseconds that a plug-in or transformer of the project may take over one module. 0 for no limit. */
  transformTimeout?: number;
  /** How many files run at once. By default one a core. */
  workers?: number;
  /** The kind of long-lived worker. By default threads, or processes for a suite whose own runner uses them. */
  pool?: 'threads' | 'processes';
  /** Node's flags for the workers, which are then processes. */
  execArgv?: string[];
  /** With `process`, each file gets a new process. */
  isolate?: 'thread' | 'process';
  /** Makes `describe`, `it`, `expect` and the like global. */
  globals?: boolean;
  /** Gives each file a new window, from the project's own jsdom or happy-dom. */
  environment?: 'node' | 'jsdom' | 'happy-dom';
  /** Passed to that library, as `{ url }`. */
  environmentOptions?: Record<string, unknown>;
  /** What mocks say: `info` traces every call, and `error` drops the warnings. */
  mockVerbose?: 'info' | 'warning' | 'error';
  /** Stops a debugger at each failure. */
  breakOnFailure?: boolean;
  /** Waits for a debugger, and stops before the first test file. */
  inspectBrk?: boolean;
  /** A port, or `HOST:PORT`. */
  inspectPort?: number | string;
  /** False neither reads nor writes compiled code on disk. */
  cache?: boolean;

  /** Names of built-in reporters, or paths of modules. */
  reporter?: string | string[];
  /** Report files, each as `KIND:PATH`. */
  output?: string | string[];
  /** The terminal shows only what failed tests print. */
  silent?: boolean;
  /** Forces colours on or off. */
  color?: boolean;
  /** Reports which code the tests ran. */
  coverage?: boolean | CoverageConfig;
}

/** A percentage, or minus the number that may be uncovered. */
export interface CoverageThresholds {
  /** The threshold for lines. */
  lines?: number;
  /** The threshold for statements. */
  statements?: number;
  /** The threshold for functions. */
  functions?: number;
  /** The threshold for branches. */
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
  /** Globs or folders to leave out. */
  exclude?: string[];
  /** False leaves out the files that no test loaded. */
  all?: boolean;
  /** The reports to make, each with istanbul's options if it needs any. */
  reporter?: CoverageReporterName | (CoverageReporterName | [CoverageReporterName, Record<string, unknown>?])[];
  /** The folder that they go to. */
  reportsDirectory?: string;
  /** Any other key is a glob, with thresholds for its files. */
  thresholds?: CoverageThresholds & { [glob: string]: CoverageThresholds | number | boolean | undefined };
  /** Counts always come from V8. */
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

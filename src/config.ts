/** The default export of `tmock.config.ts`, or the `tmock` key of `package.json`. Paths are relative to that file. */
export interface Config {
  /** Globs of test files. */
  include?: string[];
  /** Globs to leave out, besides `node_modules`, `dist` and dot folders. */
  exclude?: string[];
  /** Modules that run before each test file, and share its modules. */
  setupFiles?: string[];
  /** Specifiers, or their first segments, and the package or path that stands for each. */
  alias?: Record<string, string>;
  /** More conditions for `exports` and `imports`. */
  conditions?: string[];
  /** Packages that are evaluated afresh for each test file, like the project's own code. A name may end in `*`. */
  freshPackages?: string[];

  filter?: string;
  testNamePattern?: string;
  alsoRunDisabled?: boolean;
  passWithNoTests?: boolean;
  forbidOnly?: boolean;
  failed?: boolean;
  /** As `I/N`, from 1. */
  shard?: string;
  shardBy?: 'file' | 'test';
  /** `ndjson` reports of an earlier run, to balance the shards. */
  timings?: string | string[];

  repeat?: number;
  iteration?: number;
  shuffle?: boolean;
  seed?: number;
  retries?: number;
  failOnFlaky?: boolean;
  failFast?: boolean;

  timeout?: number;
  workers?: number;
  isolate?: 'thread' | 'process';
  globals?: boolean;
  mockVerbose?: 'info' | 'warning' | 'error';
  breakOnFailure?: boolean;
  cache?: boolean;

  /** Names of built-in reporters, or paths of modules. */
  reporter?: string | string[];
  /** Report files, each as `KIND:PATH`. */
  output?: string | string[];
  color?: boolean;
}

/** Gives a configuration its type. */
export function defineConfig(config: Config): Config {
  return config;
}

import type { Config } from '../../src/config.ts';
import { COMPAT_OPTIONS } from './compat-options.ts';
import { coverage } from './coverage.ts';
import type { Option } from './option.ts';
import type { OptionValues } from './settings.ts';
import * as is from './value-types.ts';

const CHOOSING = 'Choosing tests:';
const HUNTING = 'Order, repetition and flaky tests:';
const RUNNING = 'Running:';
const REPORTING = 'Reports:';

/** Every option, once. Flags, `--help`, `TMOCK_*` variables and the keys of the configuration all come from here. */
export const OPTIONS: { readonly [Key in keyof OptionValues | keyof Config]: Option<OptionValues[Key]> } = {
  extends: { type: is.moduleName },
  testScript: { type: is.text },
  include: { type: is.listOf(is.text) },
  setupFiles: { type: is.listOf(is.moduleName) },
  environments: { type: is.listOf(is.moduleName) },
  listeners: { type: is.listOf(is.moduleName) },
  alias: { type: is.aliases },
  conditions: { type: is.listOf(is.text) },
  sharedPackages: { type: is.listOf(is.text) },
  freshPackages: { type: is.listOf(is.text) },

  filter: { type: is.text, flag: '--filter <pattern>', group: CHOOSING, help: "full names, as 'Cart.*:Io.*-*.Slow'" },
  testNamePattern: {
    type: is.regularExpression,
    flag: '-t, --test-name-pattern <regex>',
    group: CHOOSING,
    help: 'full names, by regular expression',
  },
  exclude: {
    type: is.listOf(is.text),
    flag: '--exclude <glob>',
    repeatable: true,
    group: CHOOSING,
    help: 'leave these files out too; repeatable',
  },
  project: {
    type: is.listOf(is.text),
    flag: '--project <name>',
    repeatable: true,
    group: CHOOSING,
    help: "of another runner's projects; * is a wildcard, and !name leaves out; repeatable",
  },
  alsoRunDisabled: {
    type: is.boolean,
    flag: '--also-run-disabled',
    group: CHOOSING,
    help: 'run DISABLED_ tests too',
    rerun: true,
  },
  passWithNoTests: {
    type: is.boolean,
    flag: '--pass-with-no-tests',
    group: CHOOSING,
    help: 'pass if nothing is selected',
  },
  forbidOnly: {
    type: is.boolean,
    flag: '--forbid-only',
    group: CHOOSING,
    help: 'fail on .only (default when CI is set)',
  },
  alsoLoad: {
    type: is.listOf(is.text),
    flag: '--also-load <path>',
    repeatable: true,
    group: CHOOSING,
    help: 'where files share a runtime, load these too and run none of their tests; repeatable',
  },
  failed: { type: is.boolean, flag: '--failed', group: CHOOSING, help: 'only what failed last time' },
  changed: {
    type: is.switchOrText,
    flag: '--changed [ref]',
    group: CHOOSING,
    help: 'only the files that the changes since ref can reach (default: the uncommitted ones)',
  },
  related: {
    type: is.listOf(is.path),
    flag: '--related <files...>',
    group: CHOOSING,
    help: 'only the files that a change to these can reach',
  },
  shard: { type: is.shard, flag: '--shard <i/n>', group: CHOOSING, help: 'run part i of n, from 1' },
  shardBy: {
    type: is.oneOf('file', 'test'),
    flag: '--shard-by <unit>',
    group: CHOOSING,
    help: 'file, or test (default with fewer files than shards)',
  },
  timings: {
    type: is.listOf(is.inputFile),
    flag: '--timings <file>',
    repeatable: true,
    group: CHOOSING,
    help: "balance the shards by an earlier run's ndjson; repeatable",
  },

  repeat: {
    type: is.integer('a whole number other than 0', (value) => value !== 0),
    flag: '--repeat <n>',
    group: HUNTING,
    help: 'run everything n times; negative means until stopped',
  },
  iteration: {
    type: is.count,
    flag: '--iteration <n>',
    group: HUNTING,
    help: 'number of the first iteration, for a replay',
  },
  shuffle: { type: is.boolean, flag: '--shuffle', group: HUNTING, help: 'run files, suites and tests in random order' },
  seed: {
    type: is.count,
    flag: '--seed <n>',
    group: HUNTING,
    help: 'seed of the order and of t.seed (default: random)',
  },
  explore: {
    type: is.switchOrLimit,
    flag: '--explore [n]',
    group: HUNTING,
    help: "look for races: run each test in up to n orders of its mocks' answers (default: 200)",
    rerun: true,
  },
  order: {
    type: is.orderToken,
    flag: '--order <token>',
    group: HUNTING,
    help: 'replay one order that --explore found',
  },
  retries: { type: is.count, flag: '--retries <n>', group: HUNTING, help: 'try a failing test up to n more times' },
  failOnFlaky: { type: is.boolean, flag: '--fail-on-flaky', group: HUNTING, help: 'fail a test that needed a retry' },
  failFast: { type: is.boolean, flag: '--fail-fast', group: HUNTING, help: 'start no test after the first failure' },

  timeout: {
    type: is.integer('a whole number of milliseconds, or 0 for none', (value) => value >= 0),
    flag: '--timeout <ms>',
    group: RUNNING,
    help: 'for each test and hook; 0 for none (default: 5000)',
    rerun: true,
  },
  transformTimeout: {
    type: is.integer('a whole number of milliseconds, or 0 for none', (value) => value >= 0),
    flag: '--transform-timeout <ms>',
    group: RUNNING,
    help: 'for a plug-in or transformer on one module (default: 60000)',
    rerun: true,
  },
  workers: {
    type: is.integer('a whole number from 1 to 1024', (value) => value >= 1 && value <= 1024),
    flag: '--workers <n>',
    group: RUNNING,
    help: 'how many files run at once (default: one a core)',
  },
  pool: {
    type: is.oneOf('threads', 'processes'),
    flag: '--pool <kind>',
    group: RUNNING,
    help: "threads, or processes for chdir, TZ and signals (default: threads, or as the suite's own runner)",
    rerun: true,
  },
  execArgv: { type: is.listOf(is.text) },
  isolate: {
    type: is.oneOf('thread', 'process'),
    flag: '--isolate <kind>',
    group: RUNNING,
    help: 'thread (default), or process for a new process for each file',
    rerun: true,
  },
  globals: {
    type: is.boolean,
    flag: '--globals',
    group: RUNNING,
    help: 'make describe, it, expect and the like global',
    rerun: true,
  },
  environment: {
    type: is.oneOf('node', 'jsdom', 'happy-dom'),
    flag: '--environment <name>',
    group: RUNNING,
    help: 'node (default), or jsdom or happy-dom for a DOM',
    rerun: true,
  },
  environmentOptions: { type: is.plainData },
  allowUnsupported: {
    type: is.listOf(is.text),
    flag: '--allow-unsupported <name>',
    repeatable: true,
    group: RUNNING,
    help: "only warn of this setting of another runner's; repeatable",
    rerun: true,
  },
  mockVerbose: {
    type: is.oneOf('info', 'warning', 'error'),
    flag: '--mock-verbose <level>',
    group: RUNNING,
    help: 'info traces every call, warning (default), or error',
  },
  breakOnFailure: {
    type: is.boolean,
    flag: '--break-on-failure',
    group: RUNNING,
    help: 'stop a debugger at each failure',
  },
  inspectBrk: {
    type: is.boolean,
    flag: '--inspect-brk',
    group: RUNNING,
    help: 'wait for a debugger, and stop before the first test file',
  },
  inspectPort: {
    type: is.address,
    flag: '--inspect-port <[host:]port>',
    group: RUNNING,
    help: 'where --inspect-brk listens (default: 127.0.0.1:9229)',
  },
  cache: { type: is.boolean, flag: '--no-cache', group: RUNNING, help: 'neither read nor write compiled code on disk' },

  ...COMPAT_OPTIONS,

  reporter: {
    type: is.listOf(is.reporter),
    flag: '--reporter <name>',
    repeatable: true,
    group: REPORTING,
    help: 'pretty (default), brief, dot, gtest, github, junit, xml, json, ndjson, or a module; repeatable',
  },
  output: {
    type: is.listOf(is.reportOutput),
    flag: '--output <kind:path>',
    repeatable: true,
    group: REPORTING,
    help: 'write a junit, xml, json, ndjson or html file; repeatable',
  },
  coverage: { type: coverage, flag: '--coverage', group: REPORTING, help: 'report which code the tests ran' },
  silent: { type: is.boolean, flag: '--silent', group: REPORTING, help: 'show only what failed tests print' },
  color: { type: is.boolean, flag: '--color', group: REPORTING, help: 'force colours; --no-color turns them off' },
};

export type OptionKey = keyof typeof OPTIONS;

export const OPTION_KEYS = Object.keys(OPTIONS) as OptionKey[];

/** `failFast` is `--fail-fast`. */
export function flagOf(key: OptionKey): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

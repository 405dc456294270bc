/**
 * The event stream: the one thing that the runner and the reporters share. Events are plain data, and the `ndjson`
 * report is this stream, one event a line. Users store it, so fields are only ever added.
 *
 * Paths are relative to the folder the run started in, with `/` on every system. Times are milliseconds; `at` is when
 * a file or test began, counted from the start of the run. Events of different workers interleave.
 */
export const EVENT_FORMAT_VERSION = 1;

/** A place in the user's source. Lines and columns count from 1. */
export interface SourceLocation {
  file: string;
  line: number;
  column: number;
}

export interface StackFrame extends SourceLocation {
  name?: string;
}

/** The source lines around a failure, carried along so that reports need no checkout. */
export interface CodeFrame {
  firstLine: number;
  lines: string[];
}

export interface Trace {
  text: string;
  location?: SourceLocation;
}

export interface Failure {
  /** Plain text of any number of lines. The first line makes sense alone. */
  message: string;
  fatal: boolean;
  location?: SourceLocation;
  codeFrame?: CodeFrame;
  /** The user's frames, innermost first. */
  stack?: StackFrame[];
  /** Lines that start with `- ` (expected), `+ ` (actual) or two spaces. */
  diff?: string;
  /** The enclosing `scopedTrace` calls, innermost first. */
  traces?: Trace[];
}

/** Anything but `test` is a failure outside any test, reported as an entry of its own so that it is counted. */
export type EntryKind = 'test' | 'hook' | 'file' | 'environment' | 'run';

export interface TestInfo {
  /** Unique in a run, also when names repeat, and the same in every shard, iteration and machine. */
  id: string;
  kind: EntryKind;
  /** Empty for an entry that belongs to no file. */
  file: string;
  /** The project that the file ran in, if the configuration has projects. A file may run in several. */
  project?: string;
  suite: string;
  name: string;
  fullName: string;
  /** The place among the file's tests, in the order of declaration. */
  index: number;
  /** Where it was declared. Looked up only when a report needs it. */
  line?: number;
  valueParam?: string;
  typeParam?: string;
}

export type TestStatus = 'passed' | 'failed' | 'skipped' | 'todo' | 'disabled';

/** The `skipReason` of tests that never had their chance. */
export const SKIP_REASONS = {
  setUpFailed: 'set-up of its suite failed',
  notFocused: 'another test has .only',
} as const;

export interface ShardInfo {
  /** From 1. */
  index: number;
  total: number;
  /** A digest of what was divided: equal in all shards of one run. */
  plan: string;
  /** How many files were divided. Several shards may each hold a part of one. */
  files?: number;
}

export interface RunStartEvent {
  type: 'runStart';
  formatVersion: number;
  tmockVersion: string;
  /** ISO 8601. */
  startedAt: string;
  /** How many files one iteration runs. */
  files: number;
  workers: number;
  /** The seed of the first iteration. Each later one adds 1. */
  seed: number;
  shuffle: boolean;
  /** Negative means until stopped. */
  repeat: number;
  firstIteration: number;
  failOnFlaky: boolean;
  passWithNoTests?: boolean;
  shard?: ShardInfo;
  /** The words of a command that runs tests as this run did: no paths, selection, order or reports. */
  command: string[];
  /** The flags by which this run chose among a file's tests, such as `--filter`. */
  selection: string[];
}

/** One run of one file. */
export interface FileStartEvent {
  type: 'fileStart';
  file: string;
  project?: string;
  iteration: number;
  /** From 0 to `workers` - 1. A replacement worker takes over the number. */
  worker: number;
  at: number;
}

export interface FileEndEvent extends Omit<FileStartEvent, 'type'> {
  type: 'fileEnd';
  duration: number;
}

/** Every entry starts and ends, also one that is skipped. */
export interface TestStartEvent {
  type: 'testStart';
  test: TestInfo;
  iteration: number;
  /** From 0; above 0 on a retry. */
  attempt: number;
  at: number;
}

/** What the search over a test's orders has come to. */
export interface Exploration {
  /** How many orders ran. */
  orders: number;
  /** None was left. */
  allOrders: boolean;
  /** More than one order was possible. */
  hadChoice: boolean;
  /** The token for `--order` that replays the failure. */
  failingOrder?: string;
}

export interface TestEndEvent extends Omit<TestStartEvent, 'type'>, Partial<Exploration> {
  type: 'testEnd';
  status: TestStatus;
  duration: number;
  failures: Failure[];
  skipReason?: string;
  /** Another attempt follows, so this one is not the verdict. */
  willRetry?: boolean;
  /** The iteration's seed, where `runStart` does not give it: merged shards may each have drawn their own. */
  seed?: number;
}

/** Fails an entry that has already ended: work that it started went wrong later. */
export interface LateFailureEvent {
  type: 'lateFailure';
  test: TestInfo;
  iteration: number;
  failure: Failure;
  /** As in `testEnd`. */
  seed?: number;
}

/** Without `test`, the text was printed while the file loaded or in a suite's hook. */
export interface OutputEvent {
  type: 'output';
  file: string;
  project?: string;
  test?: TestInfo;
  iteration: number;
  stream: 'stdout' | 'stderr';
  text: string;
}

/** A remark of tmock's that fails nothing, such as a naggy mock's warning. */
export interface NoticeEvent {
  type: 'notice';
  level: 'info' | 'warning';
  file: string;
  project?: string;
  test?: TestInfo;
  iteration: number;
  text: string;
  location?: SourceLocation;
}

/** From `recordProperty`. It belongs to `test`, else to `suite` of `file`, else to the run. */
export interface PropertyEvent {
  type: 'property';
  file: string;
  project?: string;
  suite?: string;
  test?: TestInfo;
  iteration: number;
  key: string;
  value: string;
}

/** One source file's coverage. Sent after the last test, and only if the stream is stored. */
export interface CoverageEvent {
  type: 'coverage';
  file: string;
  /** The text that was measured. */
  source: string;
  /** False if none of its code ran. */
  isLoaded: boolean;
  /** As in Istanbul's `coverage-final.json`. */
  data: Record<'statementMap' | 'fnMap' | 'branchMap' | 's' | 'f' | 'b', object>;
}

/** The name of one of Istanbul's reports, and its options. */
export type CoverageReporter = readonly [name: string, options?: Readonly<Record<string, unknown>>];

/** Thresholds for all files, or for those that `globs` or `prefix` names. A negative one is the number that may be uncovered. */
export interface CoverageLimits {
  lines?: number;
  statements?: number;
  functions?: number;
  branches?: number;
  /** What the configuration calls these files. */
  name?: string;
  globs?: readonly string[];
  prefix?: string;
  /** In a monorepo, they are about this package's files alone, and their paths start from it. */
  folder?: string;
  /** Holds each file to them, not the total. */
  perFile?: boolean;
  /** They are for the files that no other limits name, if there are any. */
  isForRest?: boolean;
  /** It is no miss if they apply to no file. */
  mayBeEmpty?: boolean;
}

/** Follows the last `coverage`, with what `tmock merge` needs to report as the run would have. */
export interface CoverageEndEvent {
  type: 'coverageEnd';
  shard?: ShardInfo;
  reporter: readonly CoverageReporter[];
  reportsDirectory: string;
  thresholds: readonly CoverageLimits[];
  /** The folder that the thresholds' paths start from. */
  base: string;
}

/** The last event. A stream without it was cut off. */
export interface RunEndEvent {
  type: 'runEnd';
  duration: number;
  /** Why the run ended before its plan did. */
  stoppedBy?: 'failFast' | 'SIGINT' | 'SIGTERM';
}

export type RunEvent =
  | RunStartEvent
  | FileStartEvent
  | FileEndEvent
  | TestStartEvent
  | TestEndEvent
  | LateFailureEvent
  | OutputEvent
  | NoticeEvent
  | PropertyEvent
  | CoverageEvent
  | CoverageEndEvent
  | RunEndEvent;

/** The default export of a custom reporter. The run waits for a promise that `onEvent` returns. */
export interface Reporter {
  onEvent(event: RunEvent): unknown;
}

/** The entry that carries the failures of a file as a whole. */
export function fileEntry(file: string): TestInfo {
  return { id: file, kind: 'file', file, suite: file, name: '(file)', fullName: file, index: -1 };
}

/** The entry for a failure that belongs to no file. */
export function runEntry(kind: 'environment' | 'run', name: string): TestInfo {
  const suite = kind === 'run' ? 'tmock' : 'Environment';
  return { id: `::${kind}::${name}`, kind, file: '', suite, name, fullName: `${suite}.${name}`, index: -1 };
}

/** Tells one file in one project from every other, and names it for people. The ids of its entries start with it. */
export function fileKey({ file, project }: Pick<TestInfo, 'file' | 'project'>): string {
  return project === undefined ? file : `${file} [${project}]`;
}

/** The entry as it is reported for a run of its file in `project`. */
export function inProject(test: TestInfo, project: string | undefined): TestInfo {
  if (project === undefined || test.project !== undefined || test.file === '') return test;
  return { ...test, project, id: fileKey({ file: test.file, project }) + test.id.slice(test.file.length) };
}

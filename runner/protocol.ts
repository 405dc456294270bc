// All that the pool and its workers know of each other.

import type { Profiler } from 'node:inspector';
import type { MessagePort } from 'node:worker_threads';
import type {
  Exploration,
  Failure,
  NoticeEvent,
  RunEvent,
  SourceLocation,
  TestInfo,
  TestStatus,
} from '../src/events.ts';
import type { Postponed } from '../src/postponed.ts';
import type { Mapping } from './loader/compile/compiled.ts';
import type { ImportAttempt } from './loader/resolve/resolver.ts';
import type { Job } from './plan/job.ts';
import type { Settings } from './settings/settings.ts';
import type { TransformAnswer, TransformRequest } from './system/pipeline.ts';

/** What the environments have left for the tests. */
export interface SetUpResult {
  /** For `provided()`, as V8 serialises it, in base64. */
  readonly data?: string;
  /** An environment has skipped the run. */
  readonly skipReason?: string;
  /** The files are loaded only to see whether the environments are needed. */
  readonly isProbe?: boolean;
}

export interface WorkerSetup {
  readonly settings: Settings;
  /** The monotonic clock's reading when the run started. */
  readonly origin: number;
  /** Holds every `tmpDir()`, so that the run can remove those of a worker that died. Made on first use. */
  readonly tempRoot: string;
  /** Whether a report needs the line of each test. */
  readonly locations: boolean;
  /** Whether watch mode needs to hear what each file imports. */
  readonly reportsImports?: boolean;
  readonly setUpResult?: SetUpResult;
}

export type { Job };

/** What is fixed when a worker starts. */
export interface WorkerKind {
  readonly pool: NonNullable<Settings['pool']>;
  /** Flags for Node, besides those of the runner itself. */
  readonly execArgv: readonly string[];
  /** It runs one file only. */
  readonly singleUse: boolean;
}

/** `profilePool` is that of the runner that the file was written for, and `directive` what its comment asks for. */
export function workerKindFor(
  { pool: chosen, isolate, execArgv, inspectBrk }: Settings,
  profilePool: WorkerKind['pool'] = 'threads',
  directive?: Settings['isolate'],
): WorkerKind {
  const isAlone = isolate === 'process' || directive === 'process';
  // A thread cannot be ended while a debugger holds on to it, and a debugger follows only one process.
  if (isAlone || inspectBrk) return { pool: 'processes', execArgv, singleUse: isAlone && !inspectBrk };
  const pool = directive === 'thread' ? 'threads' : (chosen ?? (execArgv.length > 0 ? 'processes' : profilePool));
  return { pool, execArgv: pool === 'threads' ? [] : execArgv, singleUse: false };
}

/** Equal for kinds that are. */
export function keyOf({ pool, singleUse, execArgv }: WorkerKind): string {
  return [pool, singleUse, ...execArgv].join('\0');
}

/** Slots and jobs are numbered from 1. */
export type ToWorker =
  | { type: 'setup'; setup: WorkerSetup; kind: WorkerKind; slot: number }
  | { type: 'job'; job: Job; number: number; stopReason: string | undefined }
  /** To follow the job that was sent last, but only if that ends in a `jobEnd` that is neither `dirty` nor `unfinished`. */
  | { type: 'nextJob'; job: Job; number: number }
  | { type: 'replayNews'; id: number; news: ReplayNews }
  /** To a worker that is idle and `holdsCounts`. It answers with `coverage`. */
  | { type: 'sendCounts' }
  | { type: 'stop'; reason: string };

/** What the child of a death test said, or how it ended. One that could not be started has no status. */
export type ReplayNews =
  FromWorker | { type: 'died'; how: string; status: { code: number | null; signal: string | null } | undefined };

/** A test of the running job by its place among those collected and discovered, or any other entry in full. */
export type EntryRef = number | TestInfo;

export type Place = Pick<Failure, 'location' | 'codeFrame' | 'stack'>;

/** A script that V8 ran, and the file it was made from. */
export interface ScriptText {
  readonly path: string;
  readonly source: string;
  /** Present if the loader made the script. */
  readonly compiled?: { readonly code: string; readonly mapping: Mapping };
  /** A transformer has rewritten that code, so its statements are not the source's. */
  readonly isLowered?: boolean;
  /** Without `compiled`, the source stands in the script from `start` on, or another compiler has left a source map. */
  readonly foreign?: { readonly start?: number; readonly map?: { mappings: string; lineLengths: number[] } };
}

export interface ScriptCounts {
  /** The same in every worker. */
  readonly id: string;
  readonly functions: Profiler.FunctionCoverage[];
  /** Sent the first time that a worker names the id in a run. */
  readonly text?: ScriptText;
}

/** Which of the project's code a job used, for coverage and for watch mode. */
export type Usage =
  | { type: 'coverage'; scripts: ScriptCounts[] }
  | { type: 'imported'; path: string; stamp: string }
  | { type: 'unresolved'; request: ImportAttempt };

export type FromWorker =
  | Usage
  /** In place of running the job. */
  | { type: 'needsWorker'; kind: WorkerKind }
  /** Code in a thread listens for a signal. If that comes, the main thread answers itself with `lostSignal`. */
  | { type: 'signalListener'; signal: NodeJS.Signals; problem: string }
  | { type: 'lostSignal'; problem: string }
  | { type: 'collected'; tests: TestInfo[]; places?: Record<string, Place> }
  /** A test that was declared while others ran. */
  | { type: 'discovered'; test: TestInfo }
  /** A file of the job that has to run as a job of its own. */
  | { type: 'leftOut'; file: string; usesKernel: boolean }
  /** User code is about to run, and has `timeout` to send the next message. */
  | { type: 'step'; entry: EntryRef; what: string; timeout: number; dependants?: number[] }
  /** The worker compiles, or loads a package. That time is not the step's. */
  | { type: 'timeoutPaused'; paused: boolean; hasOwnLimit?: boolean }
  /** From a process, which then blocks until it has read the answer. */
  | { type: 'ask'; request: TransformRequest }
  | { type: 'testStart'; test: number; attempt: number; at: number }
  | {
      type: 'testEnd';
      test: number;
      status: TestStatus;
      duration: number;
      skipReason?: string;
      willRetry?: boolean;
      exploration?: Exploration;
    }
  /** It has failed, but perhaps only because tests have run once for each order. */
  | { type: 'hookDoubted'; id: string }
  | { type: 'testPostponed'; test: number; postponed: Postponed }
  | { type: 'failure'; entry: EntryRef; failure: Failure }
  /** From work that an earlier job left behind. */
  | { type: 'strayFailure'; entry: TestInfo; iteration: number; failure: Failure }
  | { type: 'output'; test?: number; stream: 'stdout' | 'stderr'; text: string }
  /** Written by a process past its own capture. It is given to the test that runs when it arrives. */
  | { type: 'rawOutput'; stream: 'stdout' | 'stderr'; text: string }
  | { type: 'notice'; test?: number; level: NoticeEvent['level']; text: string; location?: SourceLocation }
  | { type: 'property'; test?: number; suite?: string; key: string; value: string }
  /** From a death test, which wants a child or is done with it. */
  | { type: 'startReplay'; id: number; test: string; earlier: readonly (string | null)[] }
  | { type: 'endReplay'; id: number }
  /** From that child. */
  | { type: 'statementReached'; place: string }
  | { type: 'statementSurvived'; how: string }
  /**
   * `dirty` means that the worker cannot be cleaned, or has grown too large, `unfinished` that the file may need another
   * load, and `holdsCounts` that the worker has coverage which it has not sent yet.
   */
  | { type: 'jobEnd'; dirty: boolean; unfinished?: boolean; holdsCounts?: boolean };

/** What the environments need from the main thread, in which they run on the workers' kernel. */
export interface EnvironmentsHost {
  readonly settings: Settings;
  /** The default export of a module. */
  load(specifier: string): Promise<unknown>;
  emit(event: RunEvent): void;
  fail(entry: TestInfo, failures: readonly Failure[]): void;
}

export interface Environments {
  /** Undefined if one failed, or the run was interrupted. */
  setUp(): Promise<SetUpResult | undefined>;
  interrupt(): void;
  tearDown(): Promise<void>;
}

/**
 * A thread writes its messages, a line of JSON each, to a ring in shared memory. The main thread reads them in
 * batches, and can still read them when the writer hangs or is dead. The ring follows two counters.
 */
export const RING = { written: 0, read: 1, headerBytes: 8, ringBytes: 1 << 20 } as const;

export interface ThreadTask {
  readonly port: MessagePort;
  readonly memory: SharedArrayBuffer;
  /** piscina may give the task to a thread that started, and copied the variables, for an earlier one. */
  readonly variables: NodeJS.ProcessEnv;
}

/** What a thread posts to ask the transform service. It blocks until `answered` is set, and then reads from `reply`. */
export interface ThreadQuestion {
  readonly request: TransformRequest;
  readonly reply: MessagePort;
  readonly answered: Int32Array;
}

export type Answerer = (request: TransformRequest) => Promise<TransformAnswer>;

/** A process writes the same lines to one descriptor. From the others it reads serialised values, each after its length. */
export const DESCRIPTORS = { fromWorker: 3, toWorker: 4, answers: 5 } as const;
export const LENGTH_BYTES = 4;

/** The first value that a process reads. It may have been started before the configuration changed these. */
export interface ProcessStart {
  readonly changes: NodeJS.ProcessEnv;
  readonly folder: string;
}

export const FAIL_FAST_REASON = 'an earlier test failed, and --fail-fast is on';

/** Whether a failed attempt fails its test, whatever a retry brings. */
export function everyAttemptCounts({ failOnFlaky, repeat }: Settings): boolean {
  return failOnFlaky || repeat !== 1;
}

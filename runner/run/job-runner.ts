import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type RunEvent, runEntry, type TestInfo } from '../../src/events.ts';
import { groupJobs } from '../plan/groups.ts';
import { ResultRecorder } from '../pool/result-recorder.ts';
import type { Job, Usage, WorkerSetup } from '../protocol.ts';
import { rmSync, statOf } from '../system/real-fs.ts';
import type { CommandContext } from './context.ts';

export interface JobsOptions {
  readonly workers: number;
  readonly takesAhead?: boolean;
  emit(event: RunEvent): void;
  /** Hears which tests each job selected, in the order they ran. */
  onTests?(job: Job, tests: TestInfo[]): void;
  onUsage?(job: Job, usage: Usage): void;
}

function monotonicNow(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** One run's use of the pool: its clock, its temporary folder, and its end on a signal. */
export class JobRunner {
  readonly #context: CommandContext;
  readonly #setup: WorkerSetup;

  /** `locations` asks for the line of each test, which costs a source map a file. */
  constructor(context: CommandContext, locations: boolean, origin = monotonicNow()) {
    const tempRoot = join(
      context.settings.tempDir ?? tmpdir(),
      `tmock-${process.pid}-${Math.random().toString(36).slice(2)}`,
    );
    this.#context = context;
    this.#setup = {
      settings: context.settings,
      origin,
      tempRoot,
      locations,
      reportsImports: !!context.onUsage,
    };
  }

  readonly now = (): number => Math.round((monotonicNow() - this.#setup.origin) * 1000) / 1000;

  /** One on the same clock, for a part of the run that has settings of its own. */
  in(context: CommandContext): JobRunner {
    return context === this.#context ? this : new JobRunner(context, this.#setup.locations, this.#setup.origin);
  }

  /** Resolves to whether `--fail-fast` stopped the jobs. */
  async runJobs(jobs: Iterable<Job>, options: JobsOptions): Promise<boolean> {
    const { pool, interruption, sharedFiles } = this.#context;
    if (interruption.signal) return false;
    const stopListening = interruption.onSignal(() => pool.interrupt());
    // Such a suite counts on having its ports and folders to itself.
    const together = sharedFiles ? { jobs: groupJobs(jobs, sharedFiles), workers: 1 } : { jobs };
    try {
      return await pool.run({ ...options, ...together, setup: this.#setup, now: this.now });
    } finally {
      stopListening();
      if (statOf(this.#setup.tempRoot)) removeQuietly(this.#setup.tempRoot);
    }
  }

  /** Reports a failure of the run as a whole. */
  failRun(emit: JobsOptions['emit'], name: string, message: string): void {
    const recorder = new ResultRecorder({ emit, now: this.now }, this.#context.settings.iteration);
    recorder.fail(runEntry('run', name), { message, fatal: true });
  }
}

function removeQuietly(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // A test has made something that cannot be removed, and has failed for it.
  }
}

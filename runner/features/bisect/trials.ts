import { groupBy } from '../../../reporters/results/suites.ts';
import { type Failure, fileKey, type RunEvent, SKIP_REASONS, type TestInfo } from '../../../src/events.ts';
import { groupJobs } from '../../plan/groups.ts';
import type { PlannedFile } from '../../plan/jobs.ts';
import type { Job } from '../../protocol.ts';
import type { CommandContext } from '../../run/context.ts';
import { JobRunner } from '../../run/job-runner.ts';

export type Outcome = 'passed' | 'failed' | 'skipped';

/** A test, or the entry of a file that is only to be loaded. */
export type Step = TestInfo;

export class Interrupted extends Error {}

/** How long a long series of runs may go on before it settles for less. */
const PATIENCE = 20_000;
const LEAST_SAMPLE = 10;

/** Runs one test after chosen others. Each trial has one worker, and a new one, so that only the disk is inherited. */
export class Trials {
  count = 0;
  /** Whether the latest trial is cheap to repeat. */
  wasQuick = true;
  /** The test's latest failure. */
  failure: Failure | undefined;
  readonly #context: CommandContext;
  readonly #jobRunner: JobRunner;
  readonly #paths: ReadonlyMap<string, string>;
  readonly target: TestInfo;
  #outcome: Outcome = 'failed';

  constructor(target: TestInfo, files: readonly PlannedFile[], context: CommandContext) {
    this.#context = { ...context, settings: { ...context.settings, retries: 0, failFast: false } };
    this.#jobRunner = new JobRunner(this.#context, false);
    this.#paths = new Map(files.map(({ file, path }) => [file, path]));
    this.target = target;
  }

  /** How the test ends after `steps`. */
  async after(steps: readonly Step[]): Promise<Outcome> {
    await this.#run(this.#jobsOf([...steps, this.target]));
    return this.#outcome;
  }

  /** How it ends alone, up to `runs` times. With `vary`, seed and iteration count up as they do under `--repeat`. */
  async sample(runs: number, vary: boolean): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    const deadline = this.#jobRunner.now() + PATIENCE;
    const jobs = function* (this: Trials): Generator<Job> {
      while (outcomes.length < runs && (outcomes.length < LEAST_SAMPLE || this.#jobRunner.now() < deadline)) {
        yield* this.#jobsOf([this.target], vary ? outcomes.length : 0);
        outcomes.push(this.#outcome);
      }
    };
    await this.#run(jobs.call(this));
    return outcomes;
  }

  /**
   * Runs the test after each step in turn, and gives the first after which it does not end as `usual`. What a step leaves
   * on disk outlasts every trial, so this is the only chance to catch it. When time is short it goes a file at a time.
   */
  async scan(steps: readonly Step[], usual: Outcome): Promise<readonly Step[] | undefined> {
    let suspects: readonly Step[] | undefined;
    const deadline = this.#jobRunner.now() + PATIENCE;
    const jobs = function* (this: Trials): Generator<Job> {
      for (const left of groupBy(steps, fileKey).values())
        while (left.length > 0 && !suspects) {
          const next = left.splice(0, this.#jobRunner.now() < deadline ? 1 : left.length);
          yield* this.#jobsOf(next);
          yield* this.#jobsOf([this.target]);
          if (this.#outcome !== usual) suspects = next;
        }
    };
    if (steps.length > 0) await this.#run(jobs.call(this));
    return suspects;
  }

  #jobsOf(steps: readonly Step[], round = 0): Iterable<Job> {
    const { sharedFiles } = this.#context;
    const jobs = this.#jobForEachFile(steps, round);
    return sharedFiles ? groupJobs(jobs, sharedFiles) : jobs;
  }

  *#jobForEachFile(steps: readonly Step[], round: number): Generator<Job> {
    const { iteration, seed } = this.#context.settings;
    for (const own of groupBy(steps, fileKey).values()) {
      const { file, project } = own[0];
      const indexes = own.filter(({ kind }) => kind === 'test').map(({ index }) => index);
      // A test that is never reported, because its file no longer loads, has not passed.
      this.#outcome = 'failed';
      yield {
        file,
        project,
        path: this.#paths.get(file) as string,
        indexes,
        iteration: iteration + round,
        seed: seed + round,
      };
    }
  }

  async #run(jobs: Iterable<Job>): Promise<void> {
    this.count++;
    this.#context.pool.retireWorkers();
    const started = this.#jobRunner.now();
    await this.#jobRunner.runJobs(jobs, { workers: 1, emit: (event) => this.#hear(event) });
    this.wasQuick = this.#jobRunner.now() - started < PATIENCE;
    if (this.#context.interruption.signal) throw new Interrupted();
  }

  #hear(event: RunEvent): void {
    if (event.type !== 'testEnd' && event.type !== 'lateFailure') return;
    const { kind, index } = event.test;
    if (kind !== 'test' || fileKey(event.test) !== fileKey(this.target) || index !== this.target.index) return;
    if (event.type === 'lateFailure') [this.#outcome, this.failure] = ['failed', event.failure];
    else if (event.attempt > 0) return;
    else if (event.status === 'failed') [this.#outcome, this.failure] = ['failed', event.failures[0]];
    else if (event.skipReason === SKIP_REASONS.setUpFailed) this.#outcome = 'failed';
    else this.#outcome = event.status === 'passed' ? 'passed' : 'skipped';
  }
}

import type { Results } from '../../reporters/results/results.ts';
import type { RunEvent, ShardInfo } from '../../src/events.ts';
import type { PlannedFile } from '../plan/jobs.ts';
import type { Pool } from '../pool/pool.ts';
import type { Job, Usage } from '../protocol.ts';
import type { Flags } from '../settings/resolve.ts';
import type { Settings } from '../settings/settings.ts';
import type { Interruption } from './interruption.ts';

/** What every command gets besides its operands. A command resolves to the exit code. */
export interface CommandContext {
  readonly settings: Settings;
  readonly pool: Pool;
  readonly interruption: Interruption;
  /** The command line and the variables, before any configuration had changed them. */
  readonly startedWith: { readonly args: readonly string[]; readonly flags: Flags; readonly env: NodeJS.ProcessEnv };
  /** Makes the settings again, from the configuration as it is now. */
  readSettings(): Promise<Settings>;
  /** The features that these settings switch on, in the order in which they apply. */
  featuresFor(settings: Settings): Promise<readonly Feature[]>;
  /** Set if the files share one runtime: all that it loads, whichever of them run. */
  readonly sharedFiles?: readonly PlannedFile[];
  /** Set by a command that needs to know what each file imports. */
  onUsage?(job: Job, usage: Usage): void;
}

/** What a command is to run. */
export interface RunPlan {
  readonly context: CommandContext;
  readonly files: readonly PlannedFile[];
  readonly shard?: ShardInfo;
  /** Lines that tell the user how the files were chosen. */
  readonly notes?: readonly string[];
  /** Set if a package whose tests the script runs has no test file, which fails the run. */
  readonly whyIncomplete?: string;
  /** Asked if the files turn out to hold no selected test. Undefined if that is no fault, as in an empty shard. */
  whyEmpty(): Promise<string | undefined>;
}

/** The places where a feature joins the pipeline. */
export interface Feature {
  /** Narrows the files that `paths` have led to, for every command. */
  select?(plan: RunPlan, paths: readonly string[]): RunPlan | Promise<RunPlan>;
  /** The files in the order in which `tmock run` should start them. */
  order?(plan: RunPlan): readonly PlannedFile[];
  /** Called before each run's first event. It may throw a `UsageError`. */
  startRun?(plan: RunPlan): RunHooks;
}

/** A feature's part in one run. */
export interface RunHooks {
  /** Changes an event before any reporter sees it. */
  mapEvent?(event: RunEvent): RunEvent;
  /** Hears which of the project's code a job used. */
  onUsage?(job: Job, usage: Usage): void;
  /** Called when the last job has ended, unless the run was interrupted. */
  afterJobs?(run: EndingRun): void | Promise<void>;
  /** Called after `runEnd`. */
  afterRun?(results: Results): void;
}

/** A run whose jobs have ended, and whose verdict can still change. */
export interface EndingRun {
  readonly results: Results;
  emit(event: RunEvent): void;
  /** Adds a failed entry that belongs to no file. */
  fail(name: string, message: string): void;
  /** Notes a report that could not be made, which makes the exit code 2. */
  addFault(what: string, error: unknown): void;
}

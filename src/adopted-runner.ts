import type { CompatConfig } from './compat-config.ts';

/** What compat gets of another runner's set-up, for a file of the suite that it configures. */
export interface AdoptedRunner {
  /** Laid over the run's settings. */
  readonly config: CompatConfig;
  /** The runner's checks of what is declared are left out. */
  readonly isLenient: boolean;
  /** After each test, Node gets the time to report a rejection that nobody handles. */
  readonly awaitsRejections?: boolean;
  /** The ids of timers are numbers, as in a browser. */
  readonly numbersTimers?: boolean;
  /** The file's snapshots, if they are not in the usual place. */
  readonly snapshotPath?: string;
  /** One of the runner's own packages, as the project has it installed. No module mock reaches it. */
  library<Exports>(name: string): Exports | undefined;
  /** The matchers that its `expect` came with. */
  readonly matchers: Readonly<Record<string, unknown>>;
  /** Hears of each step of the file's run, in the runner's own terms. */
  readonly onEvent?: (event: object, state: object) => unknown;
}

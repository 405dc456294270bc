// What a death test and its runner know of each other.

/** How a process ended: one of the two is `null`. */
export interface ExitStatus {
  readonly code: number | null;
  readonly signal: string | null;
}

/** What is known so far of a child that replays a test. */
export interface Replay {
  /** Where the statement is that the child came to, as `file:line`. */
  reached?: string;
  /** What the statement did in place of dying, such as "returned". */
  survived?: string;
  /** Absent if the child did not end by itself. */
  status?: ExitStatus;
  /** Why the child ended short of the statement. */
  readonly obstacles: string[];
  /** The failures that the statement recorded. */
  readonly failures: string[];
  stdout: string;
  stderr: string;
}

export interface RunningReplay {
  readonly replay: Replay;
  readonly ended: Promise<void>;
  /** Kills the child, and resolves `ended`. */
  kill(): void;
}

/** What was wrong with each of a test's death statements so far; `null` where nothing is known to be. */
export type DeathVerdicts = readonly (string | null)[];

/** The side of the runner that a test runs on. */
export interface DeathParent {
  readonly role: 'parent';
  /** Starts a child that runs the test as far as the death statement that follows the `earlier` ones. */
  start(testId: string, earlier: DeathVerdicts): RunningReplay;
}

export interface DeathChild {
  readonly role: 'child';
  readonly earlier: DeathVerdicts;
  /** From here on, the process exits, crashes and prints as any other would. */
  enter(place: string): void;
  survive(how: string): void;
}

/** The part of Mocha's configuration that the engine follows. The rest becomes tmock's own settings. */
export interface MochaOptions {
  readonly ui?: 'bdd' | 'tdd' | 'qunit' | 'exports';
  /** The time-out of a suite also reaches what the suite has declared before it was set. */
  readonly hasLateTimeouts?: boolean;
  /** A rejection that nobody handles fails nothing. */
  readonly toleratesRejections?: boolean;
  readonly require?: readonly string[];
  /** With `parallel`, the main thread runs the global fixtures. */
  readonly parallel?: boolean;
  readonly delay?: boolean;
  readonly checkLeaks?: boolean;
  /** The globals that are no leaks. A `*` stands for any ending. */
  readonly globals?: readonly string[];
  readonly asyncOnly?: boolean;
  readonly forbidPending?: boolean;
  readonly failHookAffectedTests?: boolean;
  readonly exit?: boolean;
  readonly grep?: { readonly source: string; readonly flags: string; readonly invert: boolean };
}

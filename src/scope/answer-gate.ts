/** A call of a mock function, whoever made the mock, at the moment when its action is about to run. */
export interface MockCall {
  /** Undefined for a mock that nobody has named. */
  readonly name: string | undefined;
  readonly args: readonly unknown[];
  readonly action: unknown;
  /** The mock's library handles the promise's rejection, so one that the caller ignores is no error. */
  readonly handlesRejection?: boolean;
}

/** Stands between the mocks and their callers while a test's orders are explored. */
export interface AnswerGate {
  /** What the caller gets for the result of `perform`, which runs the action. */
  pass(call: MockCall, perform: () => unknown): unknown;
}

/** What the first of a test's runs has seen, for later runs to compare with. Only the first may write to the project. */
export interface FirstRun {
  readonly isThisOne: boolean;
  readonly values: Record<string, string>;
}

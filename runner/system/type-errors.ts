// What a run that checks types hands to its workers, through a file.

/** One error of the compiler. Lines and columns count from 1. */
export interface TypeFault {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** The file is empty while the compiler is at work, and then holds this as JSON. */
export interface TypecheckOutcome {
  readonly faults: readonly TypeFault[];
  /** Why the compiler's silence about a file proves nothing. */
  readonly problem?: string;
}

import type { ValueType } from './value-types.ts';

/** One row of the table of options. */
export interface Option<Value> {
  readonly type: ValueType<Value>;
  /** In commander's notation. Without one, the option exists only in the configuration. */
  readonly flag?: string;
  readonly help?: string;
  readonly group?: string;
  readonly repeatable?: boolean;
  /** It changes how a test runs, so a rerun command repeats it. */
  readonly rerun?: boolean;
}

// What the reporter hands to the page, as JSON. A `file` is a place in `PageData.files`.

export type RowStatus = 'failed' | 'flaky' | 'passed' | 'skipped';

export interface PageFailure {
  readonly when?: string;
  readonly message: string;
  readonly diff?: string;
  readonly place?: string;
  readonly source?: string;
}

export interface TestRow {
  readonly name: string;
  readonly file: number;
  readonly line?: number;
  readonly status: RowStatus;
  readonly ms: number;
  readonly note?: string;
  /** The share of a repeated test's runs that failed. */
  readonly rate?: number;
  readonly parameter?: string;
  readonly failures?: readonly PageFailure[];
  readonly output?: string;
  readonly properties?: string;
  readonly rerun?: string;
}

/** One run of one file, for the timeline. */
export interface FileSpan {
  readonly file: number;
  readonly iteration: number;
  readonly worker: number;
  readonly from: number;
  readonly ms: number;
  readonly failed?: boolean;
}

export interface PageData {
  readonly totals: string;
  readonly verdict: 'failed' | 'interrupted' | 'passed';
  readonly startedAt: string;
  readonly version: string;
  readonly ms: number;
  readonly plan: string | undefined;
  readonly notes: readonly string[];
  readonly repeating: boolean;
  readonly files: readonly string[];
  readonly tests: readonly TestRow[];
  readonly runs: readonly FileSpan[];
  readonly runsLeftOut: number;
  /** Output and properties that belong to no test. */
  readonly outside: readonly { readonly owner: string; readonly text: string }[];
}

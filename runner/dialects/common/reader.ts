import type { Namespace } from '../../loader/interop.ts';
import type { Adoption } from './adoption.ts';
import type { ParsedArgs } from './flags.ts';
import type { SupportTable } from './table.ts';

/** The main thread's half of a dialect. Only a project of that runner loads it. */
export interface Reader {
  readonly table: SupportTable;
  /** Reads the configuration at `adoption.path`, lays `adoption.args` over it, and fills the adoption from both. */
  read(adoption: Adoption): Promise<void>;
  /** Makes an environment of a module that `adopted.globalSetups` lists with this role. */
  asEnvironment?(exports: Namespace, role: string, rootDir: string): object;
  /** For `tmock compare`. */
  comparison(): Promise<Comparison>;
}

/** One run of the project's own runner. */
export interface ComparisonRequest {
  /** Those of the test script. */
  readonly args: ParsedArgs;
  /** The folder that the runner starts in. */
  readonly folder: string;
  /** The configuration, if it was named to tmock and the script does not name it. */
  readonly configFile: string | undefined;
  /** From `folder`. If there are any, they replace those of the script. */
  readonly paths: readonly string[];
  /** If there are any, they replace those of the script. */
  readonly projects: readonly string[];
  readonly major: number | undefined;
  /** Where the runner is to write its results. Its folder is empty, and is removed afterwards. */
  readonly resultsFile: string;
}

/** One verdict of the project's own runner. */
export interface RunnerResult {
  /** Absolute, or from the runner's folder. Empty if the runner does not say. */
  readonly file: string;
  /** The titles of its suites and its own, joined with spaces. Undefined for a failure outside any test. */
  readonly name: string | undefined;
  /** Given only if it is the name that `addProject` got. */
  readonly project?: string;
  readonly status: 'passed' | 'failed' | 'skipped';
}

/** How to run the project's own runner once, without watching or coverage, and learn its verdicts. */
export interface Comparison {
  /** All of the program's arguments. */
  argsFor(request: ComparisonRequest): string[];
  /** `text` is what the runner wrote to `resultsFile`. */
  resultsIn(text: string): RunnerResult[];
  /** It writes them as the tests run, so that the file does not mark their end. */
  readonly streamsResults?: boolean;
}

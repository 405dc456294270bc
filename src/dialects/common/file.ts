import type { AdoptedRunner } from '../../adopted-runner.ts';
import type { CompatConfig, Dialect, SuiteSettings } from '../../config.ts';
import type { Collector } from '../../suite/collector.ts';
import { fileScope, perFile } from './kernel.ts';
import type { Rules, SnapshotRules } from './rules.ts';

/** What the runner tells compat about the test file that runs now. */
export interface CompatFile {
  readonly path: string;
  /** The path as reports show it. */
  readonly name: string;
  readonly dialect: Dialect;
  readonly seed: number;
  readonly config: Readonly<CompatConfig & { timeout: number; passWithNoTests: boolean }>;
  /** These are set if the project's set-up for the file's runner has been adopted. */
  readonly major?: number;
  readonly suite?: SuiteSettings;
  readonly adopted?: AdoptedRunner;
  /** Where its snapshots are, if not beside it. */
  readonly snapshotPath?: string;
  readonly collector: Collector;
  /** Makes a path absolute that a report or a stack frame shows. */
  absolutePath(shown: string): string;
  shownPath(absolute: string): string;
  /** Undefined if there is no such file. */
  readText(path: string): string | undefined;
  /** Replaces a file atomically, while no other worker or run does. Undefined text stands for no file. */
  rewrite(path: string, change: (text: string | undefined) => string | undefined): void;
}

export interface RunningFile extends CompatFile {
  readonly rules: Rules;
  /** Of every runner: a project that has changed its runner may still hold the last one's snapshots. */
  readonly knownSnapshots: readonly SnapshotRules[];
}

const described = perFile((): { file?: RunningFile } => ({}));

export function describeFile(file: RunningFile): void {
  described().file = file;
}

export function runningFile(): RunningFile | undefined {
  return described().file;
}

export function currentFile(caller: string): RunningFile {
  const current = runningFile();
  if (!current) throw new Error(`${caller} needs a running test file. Run this file with "tmock run".`);
  return current;
}

export function atFileEnd(undo: () => void): void {
  fileScope()?.on('restore', undo);
}

import type { CompatConfig, Dialect } from '../../config.ts';
import type { Collector } from '../../suite/collector.ts';
import { fileScope } from './kernel.ts';

/** What the runner tells compat about the test file that runs now. */
export interface CompatFile {
  readonly path: string;
  /** The path as reports show it. */
  readonly name: string;
  readonly dialect: Dialect;
  readonly seed: number;
  readonly config: Readonly<CompatConfig>;
  readonly collector: Collector;
  /** Makes a path absolute that a report or a stack frame shows. */
  absolutePath(shown: string): string;
  shownPath(absolute: string): string;
  /** Undefined if there is no such file. */
  readText(path: string): string | undefined;
  /** Replaces a file atomically, while no other worker or run does. Undefined text stands for no file. */
  rewrite(path: string, change: (text: string | undefined) => string | undefined): void;
}

let current: CompatFile | undefined;
const states = new Map<object, unknown>();

export function enterFile(file: CompatFile): void {
  current = file;
  // Work that the last file left running may have made some.
  states.clear();
  atFileEnd(() => {
    current = undefined;
    states.clear();
  });
}

export function runningFile(): CompatFile | undefined {
  return current;
}

export function currentFile(caller: string): CompatFile {
  if (!current) throw new Error(`${caller} needs a running test file. Run this file with "tmock run".`);
  return current;
}

/** Whether to follow Jest where it differs from Vitest. */
export function isJest(): boolean {
  return current?.dialect === 'jest';
}

export function atFileEnd(undo: () => void): void {
  fileScope()?.on('restore', undo);
}

/** State that is made on first use in each test file, and dropped after all else when the file ends. */
export function perFile<State>(create: () => State): () => State {
  const key = {};
  return () => {
    if (!states.has(key)) states.set(key, create());
    return states.get(key) as State;
  };
}

/** A package that Node loads once a worker cannot change compat for each file, so the runner must know that it did. */
export function noteExtension(): void {
  if (current) current.collector.declarations++;
}

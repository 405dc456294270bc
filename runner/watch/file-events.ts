import { relative, sep } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { complain } from '../cli/terminal.ts';
import { loadLibrary } from '../system/install.ts';
import { isWithin } from '../system/paths.ts';
import { stampOf } from '../system/real-fs.ts';
import { messageOf } from '../system/text.ts';

const WATCHED_FILE = /\.(?:[cm]?[jt]s|[jt]sx|json|snap)$/;
const SKIPPED_FOLDER = /^(?:node_modules|dist|\..*)$/;
/** Longer than the 50 ms in which chokidar drops a file's further changes, and than the gap in an atomic save. */
const QUIET_MS = 100;
/** A log that is written without a pause must not hold back every run. */
const LONGEST_WAIT_MS = 1000;
const POLL_MS = 400;

export interface Changes {
  /** Written, added or removed. */
  readonly touched: Set<string>;
  readonly added: Set<string>;
}

/** Says when to look at the files. One tree is watched, and single files outside it are polled. */
export class FileEvents {
  readonly ready: Promise<void>;
  readonly #root: string;
  readonly #onEvent: () => void;
  readonly #watcher: FSWatcher;
  readonly #polled = new Map<string, string>();
  readonly #pollTimer = setInterval(() => this.#poll(), POLL_MS);
  #changes: Changes = { touched: new Set(), added: new Set() };
  #lastEventAt = 0;
  #broken = false;

  constructor(root: string, onEvent: () => void) {
    this.#root = root;
    this.#onEvent = onEvent;
    this.#watcher = loadLibrary<typeof import('chokidar')>('chokidar').watch(root, {
      ignored: (path, stats) =>
        this.#isSkipped(path) || (!!stats && !stats.isDirectory() && !(stats.isFile() && WATCHED_FILE.test(path))),
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      atomic: false,
    });
    this.#watcher.on('all', (event, path) => this.#record(path, event === 'add'));
    this.#watcher.on('error', (error) => this.#fallBack(error));
    this.ready = new Promise((resolve) => this.#watcher.once('ready', resolve));
  }

  get pending(): boolean {
    return this.#changes.touched.size > 0;
  }

  /** Makes sure that changes to these files are noticed, wherever they are and whether or not they exist. */
  follow(paths: Iterable<string>): void {
    for (const path of paths) {
      if (this.#polled.has(path)) continue;
      const isWatched = isWithin(this.#root, path) && !this.#isSkipped(path) && WATCHED_FILE.test(path);
      if (this.#broken || !isWatched) this.#polled.set(path, stampOf(path));
    }
  }

  /** Waits for a pause in the changes, and gives all since the last call. */
  async take(): Promise<Changes> {
    const started = performance.now();
    for (let wait = QUIET_MS; wait > 0 && performance.now() - started < LONGEST_WAIT_MS; ) {
      await new Promise((resolve) => setTimeout(resolve, wait));
      wait = this.#lastEventAt + QUIET_MS - performance.now();
    }
    this.#poll();
    const changes = this.#changes;
    this.#changes = { touched: new Set(), added: new Set() };
    return changes;
  }

  close(): Promise<void> {
    clearInterval(this.#pollTimer);
    return this.#watcher.close();
  }

  #isSkipped(path: string): boolean {
    return relative(this.#root, path)
      .split(sep)
      .some((name) => SKIPPED_FOLDER.test(name));
  }

  #record(path: string, isNew: boolean): void {
    this.#changes.touched.add(path);
    if (isNew) this.#changes.added.add(path);
    this.#lastEventAt = performance.now();
    this.#onEvent();
  }

  #poll(): void {
    for (const [path, before] of this.#polled) {
      const stamp = stampOf(path);
      if (stamp === before) continue;
      this.#polled.set(path, stamp);
      this.#record(path, before === '');
    }
  }

  #fallBack(error: unknown): void {
    if (!this.#broken)
      complain(
        `Not every file can be watched: ${messageOf(error)}\nImported files are polled. Press a to find new tests.`,
      );
    this.#broken = true;
  }
}

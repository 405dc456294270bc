import { join, relative, sep } from 'node:path';
import type { FSWatcher } from 'chokidar';
import { printError } from '../../run/terminal.ts';
import { loadBuiltLibrary } from '../../system/install.ts';
import { isWithin } from '../../system/paths.ts';
import { stampOf, statOf } from '../../system/real-fs.ts';
import { messageOf } from '../../system/text.ts';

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
  readonly #polled = new Map<string, string>();
  readonly #pollTimer = setInterval(() => this.#poll(), POLL_MS);
  #changes: Changes = { touched: new Set(), added: new Set() };
  #watcher: FSWatcher | undefined;
  #folderArrived = false;
  #lastEventAt = 0;
  #broken = false;

  constructor(root: string, onEvent: () => void) {
    this.#root = root;
    this.#onEvent = onEvent;
    this.ready = this.#startWatcher();
  }

  get pending(): boolean {
    return this.#changes.touched.size > 0;
  }

  /** Makes sure that changes to these files are noticed, wherever they are. */
  follow(paths: Iterable<string>): void {
    const isWatched = (path: string): boolean =>
      !this.#broken && isWithin(this.#root, path) && !this.#isSkipped(path) && WATCHED_FILE.test(path);
    this.pollAlways([...paths].filter((path) => !isWatched(path)));
  }

  /** For the few files whose events must not be lost while the watcher restarts. They need not exist. */
  pollAlways(paths: Iterable<string>): void {
    for (const path of paths) if (!this.#polled.has(path)) this.#polled.set(path, stampOf(path));
  }

  /** Waits for a pause in the changes, and gives all since the last call. */
  async take(): Promise<Changes> {
    const started = performance.now();
    for (let wait = QUIET_MS; wait > 0 && performance.now() - started < LONGEST_WAIT_MS; ) {
      await new Promise((resolve) => setTimeout(resolve, wait));
      wait = this.#lastEventAt + QUIET_MS - performance.now();
    }
    if (this.#folderArrived) await this.#startWatcher();
    this.#poll();
    const changes = this.#changes;
    this.#changes = { touched: new Set(), added: new Set() };
    return changes;
  }

  async close(): Promise<void> {
    clearInterval(this.#pollTimer);
    await this.#watcher?.close();
  }

  async #startWatcher(): Promise<void> {
    await this.#watcher?.close();
    this.#folderArrived = false;
    const watcher = loadBuiltLibrary<typeof import('chokidar')>('chokidar').watch(this.#root, {
      ignored: (path, stats) =>
        this.#isSkipped(path) || (!!stats && !stats.isDirectory() && !(stats.isFile() && WATCHED_FILE.test(path))),
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      atomic: false,
    });
    this.#watcher = watcher;
    watcher.on('all', (event, path) => this.#record(path, event === 'add'));
    watcher.on('raw', (event, name, details) => {
      if (event === 'rename' && name) this.#onRename(join((details as { watchedPath: string }).watchedPath, name));
    });
    watcher.on('error', (error) => this.#fallBack(error));
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
  }

  /** When a folder takes another's place, as in a checkout, chokidar goes on watching the one that has gone. */
  #onRename(path: string): void {
    if (this.#isSkipped(path) || !statOf(path)?.isDirectory()) return;
    this.#folderArrived = true;
    this.#record(path, true);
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
      printError(
        `Not every file can be watched: ${messageOf(error)}\nImported files are polled. Press a to find new tests.`,
      );
    this.#broken = true;
  }
}
